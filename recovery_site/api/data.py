"""A scenario's cruise, maintenance and crew data in the REST API."""

from collections.abc import Sequence
from uuid import UUID

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.api.base import ScenarioView
from recovery_site.api.fields import FiniteField
from recovery_site.api.instances import ProblemSerializer
from recovery_site.instances.data import DATA_KINDS, kind_for, texts_of
from recovery_site.scenario_editing import data
from recovery_site.scenarios import cruise_defaults
from recovery_site.scenarios.models import Scenario
from solver.formats import Problem
from solver.model import DAY, DUTY_RULE_SETS


class DataStateSerializer(serializers.Serializer):
    kind = serializers.CharField()
    comes_from = serializers.CharField(source="source", help_text="instance, scenario or none.")
    summary = serializers.CharField()


class DataFilesSerializer(serializers.Serializer):
    files = serializers.DictField(
        child=serializers.CharField(trim_whitespace=False), help_text="Each file's text, by its name."
    )
    version = serializers.CharField(
        required=False, help_text="Send back the one that you read, and a newer change is not overwritten."
    )


class DataUploadSerializer(serializers.Serializer):
    file = serializers.FileField(help_text="An archive or a workbook. Repeat it for loose files.")


class DataSourceSerializer(serializers.Serializer):
    take = serializers.ChoiceField(["instance", "synthetic"])
    duty_rules = serializers.ChoiceField(
        DUTY_RULE_SETS, required=False, help_text="The rules that synthetic crews are made for."
    )


class DutyRulesSerializer(serializers.Serializer):
    duty_rules = serializers.ChoiceField(DUTY_RULE_SETS, required=False)
    allow_extensions = serializers.BooleanField(
        required=False, help_text="Whether a plan may ask a captain to extend a duty, as a last resort."
    )
    notice = serializers.IntegerField(
        min_value=0,
        max_value=DAY,
        required=False,
        help_text="The minutes of notice that putting a report back needs.",
    )
    warnings = ProblemSerializer(
        many=True, read_only=True, help_text="Planned duties that a change makes illegal."
    )


class DataChangedSerializer(serializers.Serializer):
    warnings = ProblemSerializer(many=True)


class CruiseDefaultsSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return {name: _field(number) for name, number in cruise_defaults.NUMBERS.items()}


def _field(number: cruise_defaults.Number) -> serializers.Field:
    field_type: type = serializers.IntegerField if isinstance(number.usual, int) else FiniteField
    help_text = f"{number.label}. {number.help_text}."
    return field_type(min_value=number.lowest, max_value=number.highest, required=False, help_text=help_text)


class Data(ScenarioView):
    serializer_class = DataStateSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses=DataStateSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """Which kinds of data (cruise, maintenance and crew) the scenario has."""
        return self.paged(list(data.states_of(self.scenario()).values()), DataStateSerializer)

    @extend_schema(
        operation_id="scenarios_data_upload", request=DataUploadSerializer, responses=DataChangedSerializer
    )
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Upload data files.

        Each replaces the file of the same name, but disruptions are added. A refusal changes nothing.
        """
        return _changed(data.upload_data(self.scenario(), request.FILES.getlist("file")))


@extend_schema(parameters=[OpenApiParameter("data_kind", location="path", enum=list(DATA_KINDS))])
class OneKind(ScenarioView):
    serializer_class = DataFilesSerializer

    def scenario(self) -> Scenario:
        if self.kwargs["data_kind"] not in DATA_KINDS:
            raise Http404
        return super().scenario()

    def get(self, request: Request, scenario_id: UUID, data_kind: str) -> Response:
        """Its files as text. There are none where the scenario lacks this kind."""
        return _files(self.scenario(), data_kind)

    @extend_schema(responses=DataChangedSerializer)
    def put(self, request: Request, scenario_id: UUID, data_kind: str) -> Response:
        """Replace some of its files with edited text."""
        scenario, given = self.scenario(), self.validated(DataFilesSerializer)
        texts, known = given["files"], kind_for(scenario.airline(), data_kind).files
        if not texts or texts.keys() - known:
            raise serializers.ValidationError({"files": [f"Give {' or '.join(known)}."]})
        return _changed(data.edit_texts(scenario, data_kind, texts, given.get("version", "")))

    @extend_schema(request=DataSourceSerializer)
    def post(self, request: Request, scenario_id: UUID, data_kind: str) -> Response:
        """Go back to the instance's own data, or make synthetic values."""
        scenario, given = self.scenario(), self.validated(DataSourceSerializer)
        data.take_from(scenario, data_kind, given["take"], given.get("duty_rules"))
        return _files(scenario, data_kind)

    def delete(self, request: Request, scenario_id: UUID, data_kind: str) -> Response:
        """Stop using this kind of data in the scenario."""
        data.take_from(self.scenario(), data_kind, "none")
        return Response(status=status.HTTP_204_NO_CONTENT)


class CruiseDefaults(ScenarioView):
    serializer_class = CruiseDefaultsSerializer

    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The values from which the scenario's cruise data was made, or else the defaults."""
        return Response(cruise_defaults.of_scenario(self.scenario()))

    def put(self, request: Request, scenario_id: UUID) -> Response:
        """Make cruise data for every flight and aircraft from these values. Any left out do not change."""
        scenario = self.scenario()
        data.set_cruise_defaults(scenario, self.validated(CruiseDefaultsSerializer))
        return Response(cruise_defaults.of_scenario(scenario))


class DutyRules(ScenarioView):
    serializer_class = DutyRulesSerializer

    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The rules that the scenario's crews fly under, if it has any. The tables are in its crew files."""
        return _duty_rules(self.scenario(), [])

    def put(self, request: Request, scenario_id: UUID) -> Response:
        """Change the duty rules of every aircraft family. Fields that are left out do not change."""
        scenario = self.scenario()
        return _duty_rules(scenario, data.set_duty_rules(scenario, **self.validated(DutyRulesSerializer)))


def _duty_rules(scenario: Scenario, warnings: Sequence[Problem]) -> Response:
    choices = data.duty_choices(scenario)
    return Response(DutyRulesSerializer((choices._asdict() if choices else {}) | {"warnings": warnings}).data)


def _files(scenario: Scenario, kind: str) -> Response:
    texts = texts_of(scenario.airline(), kind)
    return Response({"files": texts, "version": data.version_of(texts)})


def _changed(warnings: Sequence[Problem]) -> Response:
    return Response(DataChangedSerializer({"warnings": warnings}).data)
