"""The course's machinery: copying, launching, saving and remembering. No model."""
