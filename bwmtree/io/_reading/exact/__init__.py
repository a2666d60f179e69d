"""The layouts that hold more than a map can say, and so have readers of their own."""
