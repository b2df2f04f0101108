"""Structural analysis of frames with rigid floors. It knows nothing of codes or buildings."""
