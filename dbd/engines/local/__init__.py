"""Horn rules restricted to the terms that a problem mentions, and a test of whether that loses anything."""
