import pytest

from solver import formats, rules
from tests.site.plans.helpers import uploads
from tests.solver.analysis.bad_day import INSTANCE, PLAN


@pytest.fixture
def get(owner_api, plan):
    def call(tail="", **query):
        response = owner_api.get(f"/api/v1/plans/{plan.id}/{tail}", query)
        assert response.status_code == 200
        return response.json()

    return call


def test_a_plan_is_its_report_with_its_version(get):
    answer, report = get(), rules.check(INSTANCE, PLAN).as_dict()
    assert all(
        answer[name] == report[name] for name in ("valid", "official_valid", "violations", "cost", "changes")
    )
    assert (answer["version"], answer["options"], answer["stages"]) == (1, None, [])
    assert answer["summary"]["passengers_stranded"] == 3


def test_the_download_is_a_zip_of_the_plans_files(owner_api, plan):
    response = owner_api.get(f"/api/v1/plans/{plan.id}/download/", headers={"Accept": "application/zip"})
    assert formats.parse_plan(formats.unpack("plan", response.content)) == PLAN
    assert owner_api.get(f"/api/v1/plans/{plan.id}/download/?file=flights.csv")["Content-Type"].startswith(
        "text/csv"
    )


def test_only_the_labels_can_be_changed(owner_api, plan, invalid_plan):
    owner_api.patch(f"/api/v1/plans/{plan.id}/", {"chosen": True}, format="json")
    changes = {"name": "Theirs", "chosen": True, "valid": True, "version": 9}
    answer = owner_api.patch(f"/api/v1/plans/{invalid_plan.id}/", changes, format="json").json()
    assert [answer[name] for name in changes] == ["Theirs", True, False, 2]
    listed = owner_api.get(f"/api/v1/scenarios/{plan.scenario_id}/plans/").json()["results"]
    assert [(each["version"], each["chosen"]) for each in listed] == [(2, True), (1, False)]


def test_a_plan_is_uploaded_or_refused_with_the_cause(owner_api, scenario):
    def post(files):
        return owner_api.post(f"/api/v1/scenarios/{scenario.id}/plans/", {"file": uploads(files)})

    files = formats.render_plan(PLAN)
    made, refused = post(files), post(files | {"sol_rotations.csv": b"nonsense\n#"})
    assert (made.status_code, made.json()["valid"]) == (201, True)
    assert refused.status_code == 400
    assert "sol_rotations.csv, line 1" in refused.text


def test_flights_are_filtered_sorted_and_paged(get):
    first = get("flights/", changed="true", sort="-number", page_size=2)
    assert (first["count"], [row["number"] for row in first["results"]]) == (11, [903, 902])
    assert first["results"][0]["departure"] == "2026-03-10T18:00"
    assert "page=2" in first["next"]


def test_a_senseless_parameter_is_refused(owner_api, plan):
    response = owner_api.get(f"/api/v1/plans/{plan.id}/bookings/?sort=price")
    assert (response.status_code, list(response.json())) == (400, ["sort"])


def test_each_view_of_the_pages_has_its_call(get, plan):
    assert get("flights/1-2026-03-10/")["onward"] == [
        {"flight": "2-2026-03-10", "passengers": 10, "minutes": 40}
    ]
    assert [row["booking"] for row in get("bookings/", outcome="stranded")["results"]] == [3]
    assert [row["kind"] for row in get("groundings/")["results"]] == ["maintenance", "outage"]
    assert sum(row["cancelled"] for row in get("routes/")["results"]) == 3
    assert get("airports/")["results"][0]["code"] == "FCO"
    assert get("movements/", airport="FCO")["count"] == 72
    assert get("cost/")["total"] == plan.cost
    assert [row["amount"] for row in get("cost/operating_swap/")["results"]] == [500, 500]


def test_two_versions_are_compared(get, plan, invalid_plan):
    assert get(f"compare/{invalid_plan.id}/")["total"]["difference"] == plan.cost - invalid_plan.cost
    last = get(f"compare/{invalid_plan.id}/flights/")["results"][-1]
    assert (last["before"], last["after"]["number"]) == (None, 903)


def test_a_link_is_made_listed_and_revoked(owner_api, client, plan, get):
    made = owner_api.post(f"/api/v1/plans/{plan.id}/shares/")
    link = made.json()
    assert (made.status_code, get("shares/")["results"]) == (201, [link])
    assert client.get(link["url"]).status_code == 200
    assert owner_api.delete(f"/api/v1/shares/{link['id']}/").status_code == 204
    assert client.get(link["url"]).status_code == 404


@pytest.mark.parametrize(
    ("expires", "status"), [("2999-01-01T00:00Z", 201), ("2001-01-01T00:00Z", 400), ("soon", 400)]
)
def test_a_link_expires_in_the_future(owner_api, plan, expires, status):
    response = owner_api.post(f"/api/v1/plans/{plan.id}/shares/", {"expires": expires}, format="json")
    assert (response.status_code, "expires" in response.json()) == (status, True)
