"""The lists of fluids and of models."""

from collections.abc import Iterable, Mapping
from typing import Any

from hemflow._correlations import CHOICES, FAMILIES
from hemflow._correlations.catalog import RANGED, span_text
from hemflow._models import MODELS
from hemflow._output.tables import Table, say, show


def show_fluids(rows: Iterable[Mapping[str, Any]]) -> None:
    def names(properties: Iterable[str]) -> str:
        said = ", ".join(properties)
        for both in ("viscosity", "conductivity"):
            said = said.replace(f"liquid_{both}, vapor_{both}", both)
        return said.replace("_", " ")

    cells = [
        (
            row["name"],
            "–" if row["boiling_point"] is None else f"{row['boiling_point'] - 273.15:.1f}",
            f"{row['critical_pressure'] / 1e5:.1f}",
            "; ".join(
                f"{title} {names(row[key])}"
                for title, key in (("lacks", "missing"), ("estimated:", "estimates"))
                if row[key]
            ),
        )
        for row in rows
    ]
    show(Table(("fluid", "boils at 1 atm (°C)", "critical (bar)", ""), cells, left=4))


def model_facts() -> dict[str, Any]:
    return {
        "models": {
            name: {"summary": model.summary}
            | {key: None if it == "none" else it for key, it in model.closures.items()}
            for name, model in MODELS.items()
        },
        "correlations": {
            family.key: {
                name: {
                    "source": member.source,
                    "fitted": {
                        RANGED[quantity][0]: span_text(quantity, *span)
                        for quantity, span in member.fitted.items()
                    },
                }
                for name, member in family.members.items()
            }
            for family in FAMILIES.values()
        },
    }


def show_models() -> None:
    facts = model_facts()
    say("Models", "bold")
    for name, model in facts["models"].items():
        say(name, "cyan", "  ")
        say(model.pop("summary"), indent="      ")
        say(", ".join(f"{key} = {value}" for key, value in model.items() if value), indent="      ")
    for family in FAMILIES.values():
        say()
        key = f" (model.{family.key})" if family.key in CHOICES else ""
        say(f"{family.gives[0].upper()}{family.gives[1:]}{key}", "bold")
        for name, member in facts["correlations"][family.key].items():
            say(name, "cyan", "  ")
            say(member["source"], indent="      ")
            ranges = "; ".join(f"{quantity} {span}" for quantity, span in member["fitted"].items())
            say(f"Fitted: {ranges or 'no range of its own'}.", indent="      ")
