"""From the cells of a list to its probabilities, costs, losses, inputs, places, echelons and targets."""
