"""How the API describes itself, beyond what its views declare."""

from typing import Any

from rest_framework.metadata import SimpleMetadata

_REFUSAL = {
    "description": "Refused. The messages are under `detail`, or under the names of the fields at fault.",
    "content": {"application/json": {"schema": {"type": "object"}}},
}
_UNAVAILABLE = {
    "description": "The database is locked, full or out of reach. Try again later.",
    "content": {
        "application/json": {"schema": {"type": "object", "properties": {"detail": {"type": "string"}}}}
    },
}


class BriefMetadata(SimpleMetadata):
    """Leaves the fields out of OPTIONS. The schema has them, and DRF would list outputs as inputs."""

    def determine_actions(self, request: Any, view: Any) -> dict[str, Any]:
        return {}


def add_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    for path in result["paths"].values():
        for operation in path.values():
            operation["responses"] |= {"4XX": _REFUSAL, "503": _UNAVAILABLE}
    return result
