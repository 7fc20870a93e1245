"""What is said of an answer, in words and tables. The terminal, the app and the documents only lay it out."""
