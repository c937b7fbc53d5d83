"""Those who take no speed commands, or cannot leave their track."""
