"""Playing the years through, with stocks that drain and refill. It shares nothing with the inference."""
