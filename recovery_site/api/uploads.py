"""The options of an import through the API, and the questions and previews that it answers with."""

from typing import Any

from rest_framework import serializers

from recovery_site.api.fields import DayField
from recovery_site.core.timestamps import write_day
from solver.formats import DATE_ORDERS, SCHEDULE_FIELDS, ImportChoices, Preview


class TextsField(serializers.JSONField):
    """A JSON object of texts. In a multipart body it is one field that holds JSON."""

    def to_internal_value(self, data: Any) -> dict[str, str]:
        given = super().to_internal_value(data)
        if not isinstance(given, dict) or not all(isinstance(value, str) for value in given.values()):
            raise serializers.ValidationError("Give a JSON object whose values are texts.")
        return given


class InstanceUploadSerializer(serializers.Serializer):
    file = serializers.FileField(
        allow_empty_file=True,
        help_text="A flight list, a workbook, an archive, or a BTS or SSIM file. Repeat it for loose files.",
    )
    name = serializers.CharField(max_length=200, default="", allow_blank=True)
    folder = serializers.CharField(
        default="", allow_blank=True, trim_whitespace=False, help_text="Which of an archive's instances."
    )
    dates = serializers.ChoiceField(
        DATE_ORDERS, default="", allow_blank=True, help_text="For dates that could be read both ways."
    )
    times = serializers.ChoiceField(
        ("local", "utc"), default="", allow_blank=True, help_text="How a flight list's clock times are meant."
    )
    columns = TextsField(
        required=False,
        help_text=f"The header for any of {', '.join(SCHEDULE_FIELDS)} that is not recognised.",
    )
    zones = TextsField(required=False, help_text="For each unknown airport, its zone or an airport nearby.")
    carrier = serializers.CharField(default="", allow_blank=True, help_text="One of a file's carriers.")
    first = DayField(required=False, help_text="The first date to import.")
    last = DayField(required=False, help_text="The last date to import.")
    carry_from = serializers.UUIDField(
        required=False, help_text="The earlier day whose columns, fleet, stations and prices carry over."
    )

    def validate_columns(self, columns: dict[str, str]) -> dict[str, str]:
        if unknown := columns.keys() - SCHEDULE_FIELDS.keys():
            raise serializers.ValidationError(f"A flight list has no field {min(unknown)!r}.")
        return columns


def read_choices(fields: dict[str, Any]) -> ImportChoices:
    """Returns the choices among what ``InstanceUploadSerializer`` has validated."""
    names = ("folder", "dates", "times", "columns", "zones", "carrier", "first", "last")
    return ImportChoices(**{name: fields[name] for name in names if fields.get(name)})


class QuestionSerializer(serializers.Serializer):
    field = serializers.CharField(source="argument", help_text="Send the files again with this field.")
    text = serializers.CharField()
    choices = serializers.DictField(
        child=serializers.CharField(),
        help_text="Each value, with its meaning. For zones, each unknown airport.",
    )


class ProblemSerializer(serializers.Serializer):
    file = serializers.CharField()
    line = serializers.IntegerField(allow_null=True)
    message = serializers.CharField()


class PreviewRowSerializer(serializers.Serializer):
    line = serializers.IntegerField()
    flight = serializers.CharField()
    origin = serializers.CharField()
    destination = serializers.CharField()
    departure = serializers.CharField()
    arrival = serializers.CharField()
    aircraft = serializers.CharField()
    type = serializers.CharField()
    passengers = serializers.IntegerField(allow_null=True)


class PreviewSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text="list, bts or ssim.")
    headers = serializers.ListField(child=serializers.CharField())
    columns = serializers.DictField(child=serializers.CharField(), help_text="The header of each field.")
    unknown = serializers.ListField(child=serializers.CharField(), help_text="Headers that are left out.")
    missing = serializers.ListField(child=serializers.CharField(), help_text="Fields that need a column.")
    times = serializers.CharField()
    rows = PreviewRowSerializer(many=True, help_text="The first rows, as understood.")
    carriers = serializers.DictField(child=serializers.IntegerField(), help_text="Flights by carrier.")
    days = serializers.SerializerMethodField(help_text="Flights by date.")
    problems = ProblemSerializer(many=True)
    question = QuestionSerializer(allow_null=True)

    def get_days(self, seen: Preview) -> dict[str, int]:
        return {write_day(day): flights for day, flights in sorted(seen.days.items())}
