"""The former name of `triagelib.course.cli`."""

from triagelib.course.cli import (
    DEFAULT_FOLDER,
    FIRST_LESSON,
    copy_course,
    course_files,
    main,
)

__all__ = ["DEFAULT_FOLDER", "FIRST_LESSON", "copy_course", "course_files", "main"]
