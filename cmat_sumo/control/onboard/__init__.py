"""The speed that each phase asks for, and the guard that has the last word."""
