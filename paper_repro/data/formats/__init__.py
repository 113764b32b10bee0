"""One module per kind of file. None of them opens a file other than the one it is given."""
