"""The pages for uploading and browsing instances."""
