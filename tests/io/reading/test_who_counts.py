"""Repeats, previews and the choice of respondents, against a study of only those who count."""

import json
from datetime import datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest

import bwmtree
from tests.samples import HEADER, edit, leaves, notice_codes, problems, save

PANEL = Path(__file__).parents[2] / "data/panel"
CRITERIA = ["Cost", "Quality", "Risk", "Speed"]
ANSWERS = {
    "Ana": ([1, 2, 8, 4], [8, 4, 1, 2]),
    "Bela": ([3, 1, 7, 2], [2, 7, 1, 4]),
    "Chen": ([1, 3, 4, 9], [9, 3, 2, 1]),
    "Dewi": ([2, 1, 6, 3], [3, 6, 1, 2]),
    "Eli": ([9, 5, 5, 1], [1, 2, 2, 9]),
}
FOUR = ["Ana", "Bela", "Chen", "Dewi"]
ROLES = {"Ana": "Buyer", "Bela": "Engineer", "Chen": "buyer ", "Dewi": "Owner", "Eli": None}
QUESTIONS = [f"{vector}: {name}" for vector in ("BO", "OW") for name in CRITERIA]
START = datetime(2026, 3, 2, 14, 7, 31)


def weights_of(*names):
    study = bwmtree.Hierarchy("Goal")
    for i, name in enumerate(names):
        study.add("Goal", bwmtree.PCS(*ANSWERS[name], CRITERIA), f"E{i}")
    ranking = study.solve().ranking
    return pytest.approx(dict(zip(ranking.criterion, ranking.weight, strict=True)), abs=1e-12)


def wide(names, **columns):
    """A row a respondent. Each keyword is a column, with its values."""
    rows = zip(*columns.values(), names, strict=True)
    answers = [[*own, *ANSWERS[name][0], *ANSWERS[name][1]] for *own, name in rows]
    return [[*columns, *QUESTIONS], *answers]


def turned(names, **columns):
    return [list(column) for column in zip(*wide(names, **columns), strict=True)]


def long(names, **columns):
    return [[*columns, *HEADER]] + [
        [*own, "Goal", *row]
        for *own, name in zip(*columns.values(), names, strict=True)
        for row in zip(CRITERIA, *ANSWERS[name], strict=True)
    ]


def two_rows(names, **columns):
    return [[*columns, "vector", *CRITERIA]] + [
        [*(own if vector == "BO" else [None] * len(own)), vector, *steps]
        for *own, name in zip(*columns.values(), names, strict=True)
        for vector, steps in zip(("BO", "OW"), ANSWERS[name], strict=True)
    ]


LAYOUTS = [wide, turned, long, two_rows]


def experts(*sources, **options):
    return list(bwmtree.read(*sources, **options).solve().panel.expert)


def methods(cli, *arguments):
    assert cli("solve", *arguments, "--out", "paper.md")[0] == 0
    return Path("paper.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("file", "criterion", "weight"),
    [("same_day.csv", "Cost", 0.6039), ("same_day_subgroup.csv", "Price", 0.2731)],
)
def test_rows_of_one_file_are_different_people(file, criterion, weight):
    assert leaves(PANEL / file)[criterion] == pytest.approx(weight, abs=5e-5)
    assert len(experts(PANEL / file)) == 4


@pytest.mark.parametrize("folder", ["csv_and_xlsx", "overlap_csv_xlsx"])
def test_one_export_in_two_formats_counts_once(folder):
    assert leaves(PANEL / folder) == weights_of(*FOUR)
    assert len(experts(PANEL / folder)) == 4


@pytest.mark.parametrize(
    "stored",
    [
        lambda time: time,
        lambda time: time.isoformat() + ".120+01:00",
        lambda time: f"{time:%d/%m/%Y %H:%M}",
        lambda time: f"{time:%m/%d/%y %I:%M:%S %p}",
        lambda time: f"{time:%d.%m.%Y %H.%M.%S}",
        lambda time: f"{time:%B %d, %Y %H:%M}",
        lambda time: f"{time + timedelta(hours=5, minutes=30):%Y/%m/%d %H:%M:%S} GMT+5:30",
        lambda time: (time - datetime(1899, 12, 30)) / timedelta(days=1),
        lambda time: (time - datetime(1970, 1, 1)).total_seconds(),
    ],
)
def test_one_response_in_two_exports_is_one_however_its_time_is_stored(tmp_path, stored):
    times = [START + timedelta(hours=7 * i, seconds=67 * i) for i in range(4)]
    save(tmp_path / "March.csv", wide(FOUR[:2], Timestamp=map(str, times[:2])))
    save(tmp_path / "April.xlsx", wide(FOUR[1:], Timestamp=map(stored, times[1:])))
    assert leaves(tmp_path) == weights_of(*FOUR)


@pytest.mark.parametrize(
    "times", [["2026-03-02"] * 4, ["2026-03-02 10:05", "2026-03-02 10:09"] * 2]
)
def test_people_of_two_files_who_answer_alike_all_count(tmp_path, times):
    save(tmp_path / "north.csv", wide(["Bela", "Ana"], Time=times[:2]))
    save(tmp_path / "south.csv", wide(["Ana", "Chen"], Time=times[2:]))
    assert leaves(tmp_path) == weights_of("Bela", "Ana", "Ana", "Chen")
    assert "identical_answers" in notice_codes(tmp_path)


def test_an_export_without_times_that_is_taken_again_counts_once(tmp_path):
    save(tmp_path / "first.csv", wide(FOUR[:3]))
    save(tmp_path / "final.xlsx", wide(FOUR))
    assert leaves(tmp_path) == weights_of(*FOUR)


def test_a_response_that_was_changed_between_two_exports_is_asked_about(tmp_path):
    times = [str(START + timedelta(hours=i)) for i in range(4)]
    save(tmp_path / "raw.csv", wide(FOUR, Timestamp=times))
    save(tmp_path / "checked.csv", wide([*FOUR[:3], "Eli"], Timestamp=times))
    assert "checked.csv, row 5: this seems to be a response of another" in problems(tmp_path)
    assert leaves(tmp_path, exclude="raw row 5") == weights_of(*FOUR[:3], "Eli")


def test_a_cleaned_copy_without_times_is_known_by_the_rows_that_it_keeps(tmp_path):
    save(tmp_path / "raw.csv", wide(ANSWERS))
    kept = ["Ana", "Bela", "Dewi", "Eli"]
    save(tmp_path / "cleaned.csv", wide(kept))
    assert leaves(tmp_path) == weights_of(*ANSWERS)
    corrected = wide(ANSWERS)
    corrected[3][1] = 2
    save(tmp_path / "cleaned.csv", corrected)
    message = problems(tmp_path)
    assert "cleaned.csv, row 4" in message and "raw.csv, row 4" in message
    assert leaves(tmp_path, exclude="cleaned row 4") == weights_of(*ANSWERS)


def test_long_answers_are_known_again_in_any_order(tmp_path):
    header = [f"{vector}: {name}" for vector in ("BO", "OW") for name in "PQRSTUV"]
    rows = [[1, 2, 3, step, 3, 4, 9, 9, 4, 3, 2, 3, 2, 1] for step in (2, 3, 4, 5)]
    alone = leaves(save(tmp_path / "raw.csv", [header, *rows]))
    save(tmp_path / "sorted.csv", [header, *rows[::-1]])
    assert len(experts(tmp_path)) == 4 and leaves(tmp_path) == pytest.approx(alone)


def test_the_reading_is_shown_by_somebody_who_counts(tmp_path):
    rows = wide(FOUR, Name=FOUR)
    asked = "How much more important is the best than", "And each, compared with the worst?"
    rows[0][1:] = [f"{question} [{name}]" for question in asked for name in CRITERIA]
    notices = bwmtree.read(save(tmp_path / "s.csv", rows), exclude="Ana").solve().notices
    (shown,) = (notice.message for notice in notices if notice.code == "layout")
    assert "3 experts" in shown and "For 'Bela', 'Quality' is the most important" in shown


@pytest.mark.parametrize("file", ["submitted_twice_ms_forms.csv", "submitted_twice_username.csv"])
def test_an_address_that_answers_twice_is_an_error_that_names_both_rows(file):
    message = problems(PANEL / file)
    assert all(part in message for part in ("row 6", "row 2", "exclude=['row 6']"))
    assert leaves(PANEL / file, exclude=["row 6"]) == weights_of(*FOUR)


def test_an_address_that_all_rows_share_identifies_nobody(tmp_path):
    rows = wide(FOUR, ID=[11, 12, 13, 14], Collector=["me@example.org"] * 4)
    assert leaves(save(tmp_path / "s.csv", rows)) == weights_of(*FOUR)


def test_the_same_answers_sent_twice_by_one_person_count_once(tmp_path):
    names = [*FOUR, "Ana"]
    rows = wide(names, ID=range(11, 16), Correo=[f"{name}@example.org" for name in names])
    assert leaves(save(tmp_path / "s.csv", rows)) == weights_of(*FOUR)


@pytest.mark.parametrize(
    "file", ["qualtrics_preview.csv", "qualtrics_preview_values.csv", "kobo_rejected.csv"]
)
def test_previews_and_rejected_responses_are_left_out(cli, file):
    assert len(experts(PANEL / file)) == 4
    assert leaves(PANEL / file)["Cost"] == pytest.approx(0.3915, abs=5e-5)
    assert "not_a_response" in notice_codes(PANEL / file)
    assert "1 response that the survey tool had marked" in methods(cli, PANEL / file)


def test_a_response_that_is_rejected_in_the_later_export_is_left_out_of_both(tmp_path):
    keys = [f"uuid:{i}" for i in range(5)]
    save(tmp_path / "a.csv", wide(ANSWERS, ID=keys, ReviewState=[None] * 5))
    save(tmp_path / "b.csv", wide(ANSWERS, ID=keys, ReviewState=[*["approved"] * 4, "rejected"]))
    assert leaves(tmp_path) == weights_of(*FOUR)
    assert leaves(tmp_path, where={"ReviewState": "rejected"}) == weights_of("Eli")


def test_a_status_of_the_researchers_own_leaves_nobody_out(tmp_path):
    rows = wide(FOUR, expert=FOUR, Status=[1, 2, 1, 8])
    assert leaves(save(tmp_path / "s.csv", rows)) == weights_of(*FOUR)


def test_unnamed_experts_of_two_turned_files_all_count():
    assert len(set(experts(PANEL / "sideways"))) == 4


def test_one_contradictory_row_need_not_block_the_panel(cli):
    path, clean = PANEL / "one_contradictory_row.xlsx", PANEL / "one_contradictory_row.clean.csv"
    code, _, message = cli("solve", path)
    assert code == 2
    assert '--exclude "Sheet row 12"' in message and "--drop-unacceptable" in message
    assert leaves(path, exclude="Sheet row 12") == pytest.approx(leaves(clean))
    ours, theirs = (
        json.loads(cli("solve", file, "--drop-unacceptable", "--json")[1])["ranking"]
        for file in (path, clean)
    )
    assert [row["weight"] for row in ours] == pytest.approx([row["weight"] for row in theirs])
    assert "1 set of judgments had no best or no worst" in methods(cli, path, "--drop-unacceptable")


def test_answers_without_ends_are_not_dropped_where_most_have_none(cli, tmp_path):
    rows = long(FOUR, expert=FOUR)
    for row in rows[5:]:
        row[3] += 1
    assert cli("solve", save(tmp_path / "s.csv", rows), "--drop-unacceptable")[0] == 2


@pytest.mark.parametrize("layout", LAYOUTS)
def test_exclude_where_and_segment_work_in_every_layout(tmp_path, layout):
    path = save(tmp_path / "s.xlsx", layout(ANSWERS, expert=ANSWERS, Job=ROLES.values()))
    assert leaves(path, exclude=["eli", "Bela"]) == weights_of("Ana", "Chen", "Dewi")
    assert leaves(path, where={"job": "Buyer"}) == weights_of("Ana", "Chen")
    assert leaves(path, where={"Job": ["owner", ""]}) == weights_of("Dewi", "Eli")
    result = bwmtree.read(path, segment="Job").solve()
    assert list(result.panel.segment[:4]) == ["Buyer", "Engineer", "Buyer", "Owner"]
    assert not any("'Job'" in n.message for n in result.notices if n.code == "unused_column")
    assert "'Ana', 'Bela'" in problems(path, exclude="Anna")
    assert "'Buyer', 'Engineer'" in problems(path, where={"Job": "Pilot"})
    assert "'Job'" in problems(path, segment="Sector")


@pytest.mark.parametrize("layout", [wide, long, two_rows])
def test_where_picks_a_round(cli, tmp_path, layout):
    rounds = {"expert": ["A", "B", "A", "B"], "round": [1, 1, 2, 2]}
    path = save(tmp_path / "s.xlsx", layout(["Ana", "Bela", "Ana", "Dewi"], **rounds))
    assert problems(path)
    assert leaves(path, where={"round": 2}) == weights_of("Ana", "Dewi")
    assert leaves(path, where={"round": "1"}) == weights_of("Ana", "Bela")
    said = "Only responses where round is '2' were used, which left out 2."
    assert said in methods(cli, path, "--where", "round=2")


def test_the_workbook_remembers_who_was_left_out(cli, tmp_path):
    rows = wide(ANSWERS, expert=ANSWERS, Job=["a", "a", "a", "a", "b"])
    path = save(tmp_path / "s.csv", rows)
    assert cli("solve", path, "--where", "Job=a", "--exclude", "Ana", "--out", "r.xlsx")[0] == 0
    said = methods(cli, "r.xlsx", "--exclude", "Bela")
    assert "Only responses where Job is 'a' were used, which left out 1." in said
    assert "2 responses were excluded by the researchers." in said
    assert cli("solve", "r.xlsx", "--anonymous", "--out", "a.xlsx")[0] == 0
    said = methods(cli, "a.xlsx")
    assert "that met the researchers' conditions were used, which left out 1." in said
    assert "1 response was excluded" in said


def test_two_workbooks_may_have_left_out_the_same_people(cli, tmp_path):
    for name, own in (("a", ["Ana", "Bela", "Eli"]), ("b", ["Chen", "Dewi", "Eli"])):
        study = bwmtree.read(save(tmp_path / f"{name}.csv", wide(own, expert=own)), exclude="Eli")
        bwmtree.write(study, tmp_path / f"{name}.xlsx")
    books = tmp_path / "a.xlsx", tmp_path / "b.xlsx"
    assert leaves(*books) == weights_of(*FOUR)
    said = methods(cli, *books)
    assert "counts none of them" in said and "excluded by the researchers" not in said


@pytest.mark.parametrize(
    ("row", "cause"),
    [(["left_out_excluded", "some"], "not a count"), (["left_out_exclude", 1], "Did you mean")],
)
def test_a_mistyped_count_of_those_left_out_is_refused(tmp_path, row, cause):
    answers = save(tmp_path / "s.csv", wide(FOUR, expert=FOUR))
    assert cause in problems(answers, save(tmp_path / "settings.csv", [["setting", "value"], row]))


def test_a_column_called_role_need_not_hold_the_best_and_the_worst(tmp_path):
    path = save(tmp_path / "s.csv", long(FOUR, expert=FOUR, role=["ceo", "cfo", "ceo", "cto"]))
    assert leaves(path, where={"role": "ceo"}) == weights_of("Ana", "Chen")


def test_an_excluded_experts_answers_and_weight_are_not_checked(cli, tmp_path):
    rows = wide(ANSWERS, expert=ANSWERS)
    rows[5][1:4] = ["no idea", None, 0]
    weights = [["expert", "weight"], *([name, 1] for name in FOUR), ["Eli", "?"]]
    path = save(tmp_path / "s.xlsx", rows, Experts=weights)
    assert "exclude=['Eli']" in problems(path)
    result = bwmtree.read(path, exclude="Eli").solve()
    assert {notice.code for notice in result.notices} <= {"layout", "excluded"}
    assert leaves(path, exclude="Eli") == weights_of(*FOUR)
    assert "1 response was excluded" in methods(cli, path, "--exclude", "Eli")


def test_an_excluded_file_need_not_be_readable(tmp_path):
    files = [save(tmp_path / f"{name}.csv", long([name])) for name in FOUR]
    (tmp_path / "Eli.xlsx").write_bytes(b"PK not a workbook")
    assert leaves(*files, tmp_path / "Eli.xlsx", exclude=["Eli", "Dewi.csv"]) == weights_of(
        *FOUR[:3]
    )


def test_columns_may_stand_on_the_sheet_of_experts_or_above_one_persons_table(tmp_path):
    listing = [["expert", "sector"], *zip(FOUR, "abab", strict=True)]
    path = save(tmp_path / "s.xlsx", long(FOUR, expert=FOUR), Experts=listing)
    assert leaves(path, where={"sector": "b"}) == weights_of("Bela", "Dewi")
    sheets = {name: [["Job:", ROLES[name]], [], *long([name])] for name in FOUR}
    assert leaves(save(tmp_path / "t.xlsx", **sheets), where={"Job": "Owner"}) == weights_of("Dewi")


def test_the_mean_of_everybody_stays_a_summary_when_one_is_excluded(tmp_path):
    rows = wide(ANSWERS, expert=ANSWERS)
    rows.append(["Rata-rata", *(sum(own) / 5 for own in list(zip(*rows[1:], strict=True))[1:])])
    assert leaves(save(tmp_path / "s.csv", rows), exclude="Eli") == weights_of(*FOUR)


def test_a_group_that_only_an_excluded_expert_judged_does_not_vanish(tmp_path):
    below = [["Ana", "Cost", "Price", 1, 3], ["Ana", "Cost", "Upkeep", 3, 1]]
    path = save(tmp_path / "s.csv", long(FOUR, expert=FOUR) + below)
    assert "nobody has judged the criteria of 'Cost'" in problems(path, exclude="Ana")
    assert "every expert is excluded" in problems(path, exclude=FOUR)


def test_a_dataframe_is_chosen_from_by_its_dates():
    days = [datetime(2026, 3, day) for day in (2, 2, 9, 9)]
    header, *rows = wide(FOUR, expert=FOUR, day=days)
    frame = pd.DataFrame(rows, columns=header)
    assert leaves(frame, where={"day": "2026-03-09"}) == weights_of("Chen", "Dewi")


def mean_row(rows, name):
    return [name, *(round(sum(own) / len(own), 2) for own in list(zip(*rows, strict=True))[1:])]


def test_means_of_parts_of_the_panel_are_no_experts(cli, tmp_path):
    header, *rows = wide(ANSWERS, expert=ANSWERS)
    parts = rows[:3], rows[3:]
    table = [header, *parts[0], mean_row(parts[0], "Farms"), *parts[1], mean_row(parts[1], "Firms")]
    assert leaves(save(tmp_path / "s.csv", table)) == weights_of(*ANSWERS)
    files = [
        save(tmp_path / f"{i}.csv", [header, *own, mean_row(own, "Mean")])
        for i, own in enumerate(parts)
    ]
    assert leaves(*files) == weights_of(*ANSWERS)
    assert "which left out 4." in methods(cli, *files, "--where", "expert=Ana")


def test_rows_of_means_without_a_name_are_not_the_last_experts(tmp_path):
    rows = two_rows(FOUR[:3], expert=FOUR[:3])
    rows += [[None, *mean_row([row[1:] for row in rows[i::2]], rows[i][1])] for i in (1, 2)]
    assert leaves(save(tmp_path / "s.xlsx", rows)) == weights_of(*FOUR[:3])


def test_an_excluded_file_takes_nobody_out_of_another(tmp_path):
    for name, names in (("old.csv", FOUR[:2]), ("new.csv", FOUR)):
        save(tmp_path / name, wide(names, expert=names))
    assert leaves(tmp_path, exclude="old.csv") == weights_of(*FOUR)


def test_a_word_list_does_not_change_what_where_matches(tmp_path):
    rows = wide(FOUR, expert=FOUR, Region=[4, 6, 4, 6])
    rows[1:] = [[*row[:2], *(10 - step for step in row[2:])] for row in rows[1:]]
    words = {str(step): 10 - step for step in range(1, 10)}
    found = leaves(save(tmp_path / "s.csv", rows), words=words, where={"Region": 4})
    assert found == weights_of("Ana", "Chen")


@pytest.mark.parametrize("day", ["05 March 2026", "20260305152216"])
def test_a_time_is_nobodys_name(tmp_path, day):
    save(tmp_path / "a.csv", wide(["Ana"], Sent=[day]))
    save(tmp_path / "b.csv", wide(["Bela"], Sent=[day]))
    assert leaves(tmp_path) == weights_of("Ana", "Bela")


def test_a_drafted_map_of_a_judgments_table_follows_its_names(tmp_path):
    drafted = bwmtree.draft_map(save(tmp_path / "a.csv", long(FOUR, expert=FOUR)))
    names = [*ANSWERS][::-1]
    other = save(tmp_path / "b.csv", long(names, expert=names))
    assert leaves(other, map=drafted, exclude="Eli") == weights_of(*FOUR)


def test_a_json_file_for_each_expert_may_give_a_name_and_a_role(tmp_path):
    for name in FOUR:
        x, y = (dict(zip(CRITERIA, steps, strict=True)) for steps in ANSWERS[name])
        record = {"name": name, "role": ROLES[name], "best_to_others": x, "others_to_worst": y}
        (tmp_path / f"{name}.json").write_text(json.dumps(record))
    assert leaves(tmp_path, where={"role": "buyer"}) == weights_of("Ana", "Chen")


@pytest.mark.parametrize("field", [{"date": "2026-03-02"}, {"job": "Buyer"}, {"meta": {"a": "b"}}])
def test_what_two_peoples_files_share_is_not_their_name(tmp_path, field):
    for file, name in zip("abc", ["Ana", "Ana", "Bela"], strict=True):
        x, y = (dict(zip(CRITERIA, steps, strict=True)) for steps in ANSWERS[name])
        record = field | {"best_to_others": x, "others_to_worst": y}
        (tmp_path / f"{file}.json").write_text(json.dumps(record))
    assert leaves(tmp_path) == weights_of("Ana", "Ana", "Bela")


def test_an_address_excludes_all_of_a_persons_answers(tmp_path):
    top = save(
        tmp_path / "a.csv", long(FOUR, expert=FOUR, Email=[f"{n}@example.org" for n in FOUR])
    )
    below = [[n, "Cost", *row] for n in FOUR for row in (["Price", 1, 3], ["Upkeep", 3, 1])]
    other = save(tmp_path / "b.csv", [["expert", *HEADER], *below])
    assert experts(top, other, exclude="Ana@example.org") == FOUR[1:]


def test_where_says_whose_value_is_missing(tmp_path):
    listing = [["expert", "sector"], ["Ana", "a"], ["Bella", "a"], ["Chen", "b"]]
    path = save(tmp_path / "s.xlsx", long(FOUR, expert=FOUR), Experts=listing)
    said = " ".join(map(str, bwmtree.read(path, where={"sector": "a"}).solve().notices))
    assert "For 'Bela', 'Dewi', the value is missing" in said
    assert "no answers from 'bella'" in said


def segments(*sources, **options):
    panel = bwmtree.read(*sources, **options).solve().panel
    return dict(zip(panel.expert, panel.segment, strict=True))


def sent_twice(folder, layout, again, name):
    mails = [f"{own}@example.org" for own in (*FOUR, "ANA")]
    names = ["Ana Ruiz", *FOUR[1:], name]
    return save(folder / "s.csv", layout([*FOUR, again], expert=names, Mail=mails))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", ["Ana", "Ruiz, A.", "Anna Ruíz", "Nita", "n/a"])
def test_one_address_is_one_person_however_the_name_is_typed(tmp_path, layout, name):
    assert leaves(sent_twice(tmp_path, layout, "Ana", name)) == weights_of(*FOUR)
    path = sent_twice(tmp_path, layout, "Eli", name)
    assert "second response from 'ana@example.org'" in problems(path)
    assert leaves(path, exclude=name) == weights_of(*FOUR)


def test_an_address_that_comes_again_without_a_name_is_asked_about(tmp_path):
    message = problems(sent_twice(tmp_path, wide, "Eli", None))
    assert "row 6" in message and "row 2" in message


@pytest.mark.parametrize("again", ["Ana", "Eli"])
def test_two_full_names_at_one_address_count_with_a_notice(tmp_path, again):
    path = sent_twice(tmp_path, wide, again, "Luis Ruiz")
    assert leaves(path) == weights_of(*FOUR, again)
    assert "shared_address" in notice_codes(path)


def test_namesakes_with_two_addresses_are_asked_about(tmp_path):
    names, mails = ["Li Wei", "Li Wei", "Bela"], [f"{own}@example.org" for own in "abc"]
    path = save(tmp_path / "s.csv", wide(["Ana", "Ana", "Bela"], Name=names, Email=mails))
    assert "row 2 but another address" in problems(path)


@pytest.mark.parametrize("layout", [wide, turned, two_rows])
@pytest.mark.parametrize("name", ["Anonymous", "-", "n/a", "NA", "none", "匿名"])
def test_a_placeholder_is_nobodys_name(tmp_path, layout, name):
    answers = ["Ana", "Ana", "Eli", "Bela", "Dewi"]
    path = save(tmp_path / "s.csv", layout(answers, expert=[name] * 3 + answers[3:]))
    assert leaves(path) == weights_of(*answers)


def test_anonymous_files_are_called_by_their_names(tmp_path):
    for file, name in zip("abc", ["Ana", "Ana", "Bela"], strict=True):
        save(tmp_path / f"{file}.csv", long([name], expert=["anonymous"]))
    assert experts(tmp_path) == ["a", "b", "c"]


def test_na_is_a_name(tmp_path):
    path = save(tmp_path / "s.csv", wide(["Ana", "Ana", "Bela"], Name=["Na", "Na", "Bela"]))
    assert experts(path) == ["Na", "Bela"]


@pytest.mark.parametrize("condition", ["Job!=Buyer", "Round<=2", "Round >= 2", "Round<2"])
def test_where_knows_only_equality(cli, tmp_path, condition):
    rows = wide(FOUR, expert=FOUR, Job=["Buyer", "Owner"] * 2, Round=[1, 1, 2, 2])
    code, _, error = cli("solve", save(tmp_path / "s.csv", rows), "--where", condition)
    assert code == 2 and "Only = is supported" in error


def test_a_column_may_end_in_an_exclamation_mark(tmp_path):
    path = save(tmp_path / "s.csv", wide(FOUR, expert=FOUR, **{"Agreed!": ["yes", "no"] * 2}))
    assert leaves(path, where={"agreed!": "yes"}) == weights_of("Ana", "Chen")


def merged(path, *ranges):
    return edit(path, lambda sheet: [sheet.merge_cells(cells) for cells in ranges])


@pytest.mark.parametrize("heading", ["Sector", "segment"])
@pytest.mark.parametrize(
    ("layout", "ranges"),
    [
        (wide, ["B2:B3", "B4:B5"]),
        (turned, ["B2:C2", "D2:E2"]),
        (long, ["B2:B9", "B10:B17"]),
        (two_rows, ["B2:B5", "B6:B9"]),
    ],
)
def test_a_merged_cell_holds_for_all_beside_it(tmp_path, layout, ranges, heading):
    sectors = ["Public", "Public", "Private", "Private"]
    rows = layout(FOUR, expert=FOUR, **{heading: sectors})
    path = merged(save(tmp_path / "s.xlsx", rows), *ranges)
    assert leaves(path, where={heading: "Private"}) == weights_of("Chen", "Dewi")
    assert list(segments(path, segment=heading).values()) == sectors
    if heading == "segment":
        plain = save(tmp_path / "plain.xlsx", rows)
        assert segments(path) == segments(plain)


@pytest.mark.parametrize("segment", [None, "segment"])
def test_segments_may_be_merged_on_the_sheet_of_experts(tmp_path, segment):
    listing = [["expert", "segment"], *zip(FOUR, "aabb", strict=True)]
    path = save(tmp_path / "s.xlsx", Experts=listing, Judgments=long(FOUR, expert=FOUR))
    assert list(segments(merged(path, "B2:B3", "B4:B5"), segment=segment).values()) == [*"aabb"]


@pytest.mark.parametrize("layout", [wide, long, two_rows])
def test_a_round_typed_once_is_read_where_nothing_else_tells_the_answers_apart(tmp_path, layout):
    rows = layout(FOUR, Round=[1, None, 2, None], expert="ABAB")
    path = save(tmp_path / "s.xlsx", rows)
    assert leaves(path, where={"Round": 1}) == weights_of("Ana", "Bela")
    assert leaves(path, where={"Round": 2}) == weights_of("Chen", "Dewi")


@pytest.mark.parametrize("layout", [*LAYOUTS, None])
def test_a_value_typed_once_among_different_people_is_asked_about(tmp_path, layout):
    sectors = ["Public", None, "Private", None]
    if layout:
        path = save(tmp_path / "s.xlsx", layout(FOUR, expert=FOUR, Sector=sectors))
    else:
        listing = [["expert", "Sector"], *zip(FOUR, sectors, strict=True)]
        path = save(tmp_path / "s.xlsx", long(FOUR, expert=FOUR), Experts=listing)
    for options in ({"segment": "Sector"}, {"where": {"Sector": "Private"}}):
        assert "'Sector' is empty for 'Bela', 'Dewi'" in problems(path, **options)
    assert leaves(path, where={"Sector": ""}) == weights_of("Bela", "Dewi")


@pytest.mark.parametrize("status", ["Test", "Rejected"])
def test_a_researchers_own_test_group_counts(tmp_path, status):
    groups = [status, "Control"] * 2
    path = save(tmp_path / "s.csv", wide(FOUR, expert=FOUR, Status=groups))
    assert list(segments(path, segment="Status").values()) == groups
    assert leaves(path) == weights_of(*FOUR) and "may_be_no_response" in notice_codes(path)


def test_choosing_by_ones_own_status_lets_no_rejected_response_in(tmp_path):
    rows = wide(FOUR, expert=FOUR, Status=[*"aaab"], ReviewState=[None, "rejected", None, None])
    assert leaves(save(tmp_path / "s.csv", rows), where={"Status": "a"}) == weights_of(
        "Ana", "Chen"
    )


@pytest.mark.parametrize("column", ["segment", "Where do you work?"])
def test_questionnaires_are_chosen_by_their_segment_or_its_question(tmp_path, column):
    for name, segment in zip(FOUR[:3], ["Farm", "Trade", "Farm"], strict=True):
        rows = [
            ["bwmtree questionnaire", "Goal"],
            ["expert", "Your name", name],
            ["segment", "Where do you work?", segment],
            [None, "Region:", name[0]],
            ["group", "Goal", *[None] * 4, "Goal"],
            [None, "Criterion", "BO", "OW", "Weight"],
            *(
                ["criterion", own, x, y, None, None, own]
                for own, x, y in zip(CRITERIA, *ANSWERS[name], strict=True)
            ),
            [None, "Verdict", "acceptable"],
        ]
        save(tmp_path / f"{name}.xlsx", Questionnaire=rows)
    save(tmp_path / "more.csv", wide(["Dewi"], expert=["Dewi"], segment=["Farm"]))
    assert leaves(tmp_path, where={column: "Farm"}) == weights_of("Ana", "Chen", "Dewi")
    assert list(segments(tmp_path, segment=column).values()) == ["Farm", "Trade", "Farm", "Farm"]
    assert leaves(tmp_path, where={"Region": "B"}) == weights_of("Bela")
    offered = problems(tmp_path, segment="Sector")
    assert f"'{column}'" in offered and "Verdict" not in offered and "Weight" not in offered


def said(code, *sources, **options):
    notices = bwmtree.read(*sources, **options).solve().notices
    return " ".join(str(notice) for notice in notices if notice.code == code)


def own_sheets(folder, *tops):
    """A sheet for each of the first experts, with these rows above the answers."""
    sheets = {name: [*top, [], *long([name])] for name, top in zip(FOUR, tops, strict=False)}
    for name, rows in sheets.items():
        save(folder / f"{name}.xlsx", rows)
    return folder


def test_a_label_is_never_the_value_of_the_label_before_it(tmp_path):
    roles = ["Buyer", None, "Owner"]
    folder = own_sheets(tmp_path, *([["Place:", "Oslo", "Role:", r, "Years:", 5]] for r in roles))
    panel = bwmtree.read(folder, segment="Role").solve().panel
    assert panel.segment.fillna("none").tolist() == ["Buyer", "none", "Owner"]


def test_one_segment_for_all_gets_a_notice(tmp_path):
    folder = own_sheets(tmp_path, *([["Role", "Country"], [r, "NO"]] for r in ("Buyer", "Owner")))
    assert "only value found for 'Role' is 'Country'" in said("no_segment", folder, segment="Role")


def test_those_without_a_segment_are_named_unasked(tmp_path):
    path = save(tmp_path / "s.csv", wide(FOUR, segment=["Public", None, "NGO", None], Name=FOUR))
    assert "for 'Bela', 'Dewi'" in said("no_segment", path).replace(" and", ",")


@pytest.mark.parametrize("heading", ["Interviewer email", "username"])
def test_addresses_that_go_round_the_panel_are_the_interviewers(tmp_path, heading):
    names = [*ANSWERS, "Ana", "Bela"]
    columns = {"Expert": range(1, 8), heading: [f"ra{k % 3}@uni.example" for k in range(7)]}
    path = save(tmp_path / "s.csv", wide(names, **columns))
    assert leaves(path) == weights_of(*names)
    assert "'ra0@uni.example'" in said("shared_address", path)


@pytest.mark.parametrize("again", ["Tomas Ruiz", "Ruiz, Tomás", "Dr. Tomás Ruiz", "Tomás Ruiz."])
def test_a_name_in_two_spellings_gets_a_notice(tmp_path, again):
    path = save(tmp_path / "s.csv", wide(FOUR, Name=["Tomás Ruiz", "Luis Ruiz", "Chen", again]))
    assert said("may_be_one_person", path).count("Ruiz") == 2


def test_nameless_rows_on_a_sheet_for_each_group_get_a_notice(tmp_path):
    under_cost = [["BO: Fuel", "BO: Toll", "OW: Fuel", "OW: Toll"], [1, 3, 3, 1], [2, 1, 1, 2]]
    path = save(tmp_path / "s.xlsx", wide(FOUR[:2]), Cost=under_cost)
    assert "have no names" in said("may_be_one_person", path)


def test_another_response_of_an_excluded_expert_does_not_count_unsaid(tmp_path):
    columns = {"Name": ["Ana Ruiz", "Bela", "Chen", "A. Ruiz"]}
    columns["Email"] = [f"{name}@uni.example" for name in "abca"]
    path = save(tmp_path / "s.csv", wide(FOUR, **columns))
    assert "row 5: this still counts" in said("excluded", path, exclude="Ana Ruiz")


def test_an_excluded_file_whose_copy_counts_is_no_exclusion(cli, tmp_path):
    (folder := tmp_path / "in").mkdir()
    for file, name in (("Ana", "Ana"), ("Ana (1)", "Ana"), ("Bela", "Bela")):
        save(folder / f"{file}.csv", long([name]))
    assert "still count through" in said("excluded", folder, exclude="Ana.csv")
    assert "excluded by the researchers" not in methods(cli, folder, "--exclude", "Ana.csv")


@pytest.mark.parametrize("column", [0, 1, 2])
@pytest.mark.parametrize("retyped", [str.upper, " {} ".format])
@pytest.mark.parametrize("names", [FOUR[:2], FOUR])
def test_one_cell_in_another_case_or_with_spaces_changes_nothing(tmp_path, names, column, retyped):
    for row in range(1, 6):
        rows = long(names, expert=names)
        rows[row][column] = retyped(rows[row][column])
        found = leaves(save(tmp_path / "s.csv", rows))
        assert {name.title(): weight for name, weight in found.items()} == weights_of(*names)


@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize("retyped", [str.upper, " {} ".format])
def test_an_answers_two_rows_may_differ_in_case_or_spaces(tmp_path, column, retyped):
    for row in range(1, 5):
        rows = two_rows(FOUR[:2], expert=FOUR[:2], parent=["Goal"] * 2)
        rows[2][:2], rows[4][:2] = rows[1][:2], rows[3][:2]
        rows[row][column] = retyped(rows[row][column])
        assert leaves(save(tmp_path / "s.csv", rows)) == weights_of(*FOUR[:2])


@pytest.mark.parametrize("row", range(1, 9))
def test_a_slip_in_one_parent_is_pointed_at(tmp_path, row):
    rows = long(FOUR[:2], expert=FOUR[:2])
    rows[row][1] = "Goal."
    assert "Did you mean 'Goal'?" in problems(save(tmp_path / "s.csv", rows))


def labelled(folder, label, values):
    """A file for each of the five experts."""
    for i, (name, value) in enumerate(zip(ANSWERS, values, strict=True)):
        save(folder / f"form{i}.xlsx", Sheet1=[[label, value], [], *long([name])])
    return folder


def doubts(source):
    notices = bwmtree.read(source).solve().notices
    return [notice.message for notice in notices if notice.code == "may_be_one_person"]


@pytest.mark.parametrize("label", ["Name:", "Expert:", "Respondent", "Contact:"])
def test_sheets_with_one_label_count_with_a_notice(tmp_path, label):
    values = [f"{name}@uni.example" if label == "Contact:" else name for name in FOUR]
    folder = labelled(tmp_path, label, [*values, values[0].upper()])
    assert leaves(folder) == weights_of(*ANSWERS)
    (message,) = doubts(folder)
    assert message.startswith(f"'form0', 'form4' are each labelled '{values[0]}',")
    assert experts(folder, exclude=[values[1]]) == ["form0", "form2", "form3", "form4"]
    assert experts(folder, exclude=[values[0]]) == ["form1", "form2", "form3"]


@pytest.mark.parametrize(
    ("label", "values"),
    [
        ("Name:", ["Port", "Port", "Port", "Ana", "Bela"]),
        ("Name:", ["Anonymous", "Anonymous", "Chen", "-", "-"]),
        ("Role:", ["Port", "Port", "Owner", "Buyer", "Pilot"]),
    ],
)
def test_labels_that_identify_nobody(tmp_path, label, values):
    folder = labelled(tmp_path, label, values)
    assert not doubts(folder)
    with pytest.raises(bwmtree.InputError, match="there is no expert"):
        bwmtree.read(folder, exclude=[values[0]])


def test_excluding_by_a_label_takes_the_ratings_of_that_name_too(tmp_path):
    folder = labelled(tmp_path, "Name:", ANSWERS)
    rows = [[who, "X", *[value] * 4] for who, value in (("Ana", 9), ("Bela", 2))]
    save(folder / "alternatives.xlsx", Alternatives=[["expert", "alternative", *CRITERIA], *rows])
    result = bwmtree.read(folder, exclude=["Ana"]).solve(normalisation="none")
    assert "form0" not in list(result.panel.expert)
    assert list(result.alternatives.score) == pytest.approx([2])


@pytest.mark.parametrize(
    ("typed", "is_group"),
    [
        ("n/a", False),
        ("N.A.", False),
        ("-", False),
        ("unknown", True),
        ("None", True),
        ("NA", True),
    ],
)
def test_a_placeholder_is_no_segment(tmp_path, typed, is_group):
    rows = wide(FOUR, Name=FOUR, Sector=["Public", "Private", typed, "Public"])
    study = bwmtree.read(save(tmp_path / "s.xlsx", Sheet1=rows), segment="Sector")
    assert study._study.segments.get("Chen") == (typed if is_group else None)
    assert ("no_segment" in {notice.code for notice in study.solve().notices}) != is_group
