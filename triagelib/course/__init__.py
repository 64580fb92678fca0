"""The course's machinery: its look, copying, launching and remembering. No model."""
