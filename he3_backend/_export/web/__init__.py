"""Builds the calculator and the JavaScript module: the C library as WebAssembly, and the files in source/."""
