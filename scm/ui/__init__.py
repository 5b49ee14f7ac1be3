"""What the pages share: the session, the workspace, background work and widgets."""
