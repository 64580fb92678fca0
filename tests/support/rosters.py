"""Invented rosters, laid out as Canvas's and Moodle's exporters write theirs."""

import csv
import io


def table(rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(encoding)


def rows_of(data, delimiter=","):
    lines = io.StringIO(data.decode("utf-8-sig"), newline="")
    return list(csv.reader(lines, delimiter=delimiter))


def canvas(people, points="20.00", titles=("Problem Set 1", "Problem Set 10"), **how):
    """`people` has (sortable name, number, login, mark so far)."""
    sets = [f"{title} ({900 + k})" for k, title in enumerate(titles)]
    rows = [
        [
            "Student",
            "ID",
            "SIS User ID",
            "SIS Login ID",
            "Section",
            *sets,
            "Final Score",
        ],
        [""] * 5 + ["Manual Posting"] * len(sets) + [""],
        ["    Points Possible", "", "", "", "", *[points] * len(sets), "(read only)"],
    ]
    for name, number, login, mark in people:
        rows.append([name, number, "", login, "A", mark, *["7"] * len(sets[1:]), "35"])
    return table(rows, **how)


def moodle(people, maximum="100.00"):
    """`people` has (full name, number, email address, status)."""
    rows = [
        [
            *("Identifier", "Full name", "Email address", "Status", "Grade"),
            *("Maximum Grade", "Grade can be changed", "Last modified (submission)"),
            *("Last modified (grade)", "Feedback comments"),
        ]
    ]
    for name, number, email, status in people:
        when = "Friday, 30 January 2026, 3:30 PM"
        own = [f"Participant {number}", name, email, status]
        rows.append([*own, "", maximum, "Yes", when, "-", "Two\nlines"])
    return table(rows, encoding="utf-8-sig")
