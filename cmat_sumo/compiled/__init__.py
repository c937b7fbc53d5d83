"""The same control core, compiled with mypyc. The sources stay the only code."""
