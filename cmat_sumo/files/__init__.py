"""Reading and writing files: encodings, formats, and writes that are whole or absent."""
