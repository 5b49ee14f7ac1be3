"""What one browser tab holds: its session, its open model, and where that is saved."""
