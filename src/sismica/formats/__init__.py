"""One reader or writer for each file format, behind one text decoder and one table reader."""
