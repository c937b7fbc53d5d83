"""Where each vehicle is, where it is going, and which phase it is in."""
