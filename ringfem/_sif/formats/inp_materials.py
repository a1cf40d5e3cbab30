"""Making sure that an Abaqus file describes one isotropic material of one thickness."""

from ringfem._sif.formats.inp_cards import Card
from ringfem._sif.formats.inp_keywords import squeezed

_SET_TEMPERATURES = ("temperature", "initial conditions", "coupled temperature-displacement")


def check_one_material(cards: list[Card]) -> None:
    """Materials count as one if their elastic constants agree."""
    heated = any(card.keyword in _SET_TEMPERATURES for card in cards)
    elastic: dict[str, object] = {}
    name = ""
    for card in cards:
        if card.keyword == "material":
            name = squeezed(card.option("name"))
        elif card.keyword == "elastic":
            if name in elastic:
                raise card.refusal("this material has its elastic constants already.")
            elastic[name] = _constants(card, heated)
    seen = set()
    for card in (card for card in cards if card.keyword == "solid section"):
        material = squeezed(card.option("material"))
        # A thickness that is left out or zero is 1.
        thickness = next((row[0] for row in card.numbers()[:1] if row), 0.0) or 1.0
        seen.add((elastic.get(material, material), thickness))
        if len(seen) > 1:
            raise card.refusal(
                "this section's material or thickness differs from an earlier one's; "
                "ringfem solves one material of one thickness."
            )


def _constants(card: Card, heated: bool) -> tuple[tuple[float, ...], ...]:
    card.choice("type", ("isotropic",), "ringfem solves isotropic materials only.")
    rows = [(*row, 0.0, 0.0)[:3] for row in card.numbers()]
    if len({row[:2] for row in rows}) == 1:
        return (rows[0][:2],)
    fields = int(card.option("dependencies")) if "dependencies" in card.options else 0
    if len(rows) > 1 and (fields or heated):
        cause = "field variables (dependencies=)" if fields else "a temperature that this file sets"
        raise card.refusal(
            f"the constants vary with {cause}. A graded material is not modeled; if the body is "
            "uniform, keep only one line of constants."
        )
    return tuple(rows)
