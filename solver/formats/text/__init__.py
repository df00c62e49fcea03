"""Reading rows and values from text files, workbooks and archives, however they were saved."""
