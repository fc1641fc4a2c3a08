"""The audit: published figures, recomputed from their printed inputs."""
