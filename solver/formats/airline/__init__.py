"""Reading an airline's flight lists, BTS on-time files and SSIM, and writing clean tables and plans."""
