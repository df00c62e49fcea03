"""The views, forms and addresses of the HTML pages, with one package for each app."""
