"""Where each group of criteria ends, and which criterion it stands under."""
