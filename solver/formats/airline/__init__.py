"""An airline's own files: flight lists, BTS on-time files and SSIM in, and clean tables and plans out."""
