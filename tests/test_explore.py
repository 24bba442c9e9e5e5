"""`explore`, `compare` and `describe_clusters` in JupyterLab, on a table with markup in it."""

import json

from playwright.sync_api import expect

BOLD, DOLLARS, TAG = "<b>R&D</b>", "in $ or \"A$\" 'net'", "<img src=x id=injected>"
TABLE = f"""
import json, numpy as np, pandas as pd, clusterbook

points, group = clusterbook.datasets.make_blobs(150, [[0, 0], [9, 0], [0, 9]], random_state=0)
frame = pd.DataFrame(points, columns=[{BOLD!r}, {DOLLARS!r}])
frame["kind"] = np.array([{TAG!r}, "$x^2$", "plain"])[group]
frame["id"] = range(150)
"""
# Each change of the panel saves its labels, for comparison with the code that the page shows.
PANEL = """
panel = clusterbook.explore(frame)

def save(change=None):
    with open("labels.json", "w") as file:
        json.dump(None if panel.labels is None else panel.labels.tolist(), file)

for control in panel.controls.values():
    control.observe(save, names="value")
save()
panel
"""
PATIENT = {"timeout": 180_000}  # the first fit may have to compile


def assert_text_stayed_text(output):
    assert output.locator("b, #injected, mjx-container").count() == 0
    for text in (BOLD, DOLLARS):
        expect(output).to_contain_text(text)


def test_the_panel_follows_its_controls_and_its_code_gives_its_labels(lab):
    page = lab.run(TABLE, PANEL)
    output = page.locator(".jp-OutputArea").last
    code, alert = output.locator(".explorer-code"), output.get_by_role("alert")
    view = output.get_by_alt_text("The clusters in two dimensions")

    def enter(label, value):
        output.get_by_label(label, exact=True).fill(value)
        page.keyboard.press("Enter")

    expect(code).to_contain_text("KPrototypes(n_clusters=3", **PATIENT)
    expect(output.locator("img")).to_have_count(3)
    assert_text_stayed_text(output)
    assert "'id'" not in code.inner_text()
    first = view.get_attribute("src")

    output.get_by_label("Method").select_option(label="k-means")
    expect(alert).to_contain_text("these columns hold categories: kind")
    expect(code).to_have_count(0)

    output.get_by_label("Columns", exact=True).select_option(index=[0, 1])
    expect(code).to_contain_text("KMeans(n_clusters=3", **PATIENT)
    enter("Clusters", "0")
    expect(alert).to_contain_text("must be from 1 to")
    enter("Clusters", "4")
    output.get_by_label("Scaling").select_option(label="range")
    expect(code).to_contain_text("scaling='range'", **PATIENT)
    expect(output).to_contain_text("4 clusters in 150 rows")
    expect(alert).to_have_count(0)
    assert view.get_attribute("src") != first

    exec(TABLE + code.inner_text(), scope := {})
    assert scope["labels"].tolist() == json.loads((lab.folder / "labels.json").read_text())

    expect(output.get_by_label("Radius")).to_be_hidden()
    output.get_by_label("Method").select_option(label="DBSCAN")
    enter("Radius", "0.000001")
    expect(alert).to_contain_text("Every row is noise", **PATIENT)
    assert page.locator(".jp-OutputArea img").count() == 1  # no stray copy of a figure


def test_results_show_as_tables_and_pictures(lab):
    page = lab.run(
        TABLE + "result = clusterbook.compare(frame, k_range=[2, 3, 4])\nresult",
        "clusterbook.describe_clusters(frame, result.labels)",
        "from IPython.display import HTML\nHTML('<p id=control>$x^2$</p>')",
    )
    expect(page.locator("#control mjx-container")).to_have_count(1, **PATIENT)  # TeX is at work
    comparison, description, _ = page.locator(".jp-OutputArea").all()
    expect(comparison).to_contain_text("3 separated clusters")
    expect(comparison).to_contain_text("id (an identifier)")
    assert comparison.locator("img").count() == comparison.locator("tbody tr").count() == 9
    expect(description).to_contain_text(f"kind is {TAG}: 100% against 0%")
    assert_text_stayed_text(comparison)
    assert_text_stayed_text(description)
