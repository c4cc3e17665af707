"""The tables for the engineer of the walls, and the forces on fixings and bracing."""

from collections.abc import Iterator, Sequence

from solver.formats import number, numbers
from solver.language import N_, _, joined
from solver.questions.bearings import BearingForces
from solver.questions.code_check.reactions import Forces, Reaction
from solver.structure.names import shown_name
from solver.views.check import Naming, full_name
from solver.views.model import Bar, Block, Callout, Chart, Heading, Paragraph, Table, View, table
from solver.years import when

_NOISE = 0.005  # kN and kNm
# The wall feels the opposite of what the timber does.
_EXTREMES = {
    "fy_max": N_("heaviest"),
    "fy_min": N_("lightest"),
    "fx_min": N_("most to the right"),
    "fx_max": N_("most to the left"),
    "m_max": N_("most clockwise"),
    "m_min": N_("most anticlockwise"),
}


def bearings_view(result: BearingForces, named: Naming = full_name) -> View:
    shown = _standing_for(result, result.design)
    lead = _(
        "Forces that the roof puts on its walls in {year}, seen as the truss is drawn. A negative force "
        "downwards lifts.",
        year=when(result.year),
    )
    fewer = _("Of like bearings, those with the extremes are shown; the workbook and the JSON have them all.")
    envelope = [(node, *extreme) for node, one in result.design.items() for extreme in _envelope(one)]
    # Combinations go by number, those of the rows that are shown first.
    printed = {one.combination.name: one.combination for node, _title, one in envelope if node in shown}
    used = printed | {one.combination.name: one.combination for _node, _title, one in envelope}
    keys = {name: f"C{number}" for number, name in enumerate(used, 1)}
    extremes = [(node, title, one[:3], keys[one.combination.name]) for node, title, one in envelope]
    cases = [
        (node, shown_name(case), forces, "")
        for node in result.design
        for case, forces in result.cases[node].items()
        if max(map(abs, forces)) > _NOISE
    ]
    by_extreme = _("Design envelope: each extreme with the forces that act beside it"), _("Extreme")
    legend = [(keys[name], named(one)) for name, one in used.items()]
    blocks: list[Block] = [
        Paragraph(joined(lead, fewer if len(shown) < len(result.design) else ""), "lead"),
        _of_walls(result, shown, *by_extreme, extremes),
        Table(_("Its combinations, by EN 1990"), (_("Key"), _("Combination")), legend).top(len(printed)),
        _of_walls(
            result, shown, _("Characteristic forces by load case, without factors"), _("Load case"), cases
        ),
        _chart(result, shown),
        _fixings(result),
        *_bracing(result),
    ]
    return View(_verdict(result), blocks, result.notices, result.project.title)


def _verdict(result: BearingForces) -> Callout:
    own = result.design
    heaviest = max(own, key=lambda node: round(own[node].extremes["fy_max"].fy, 6))
    pushed = max(own, key=lambda node: round(_push(own[node]), 6))
    lifted = max(own, key=lambda node: round(own[node].uplift, 6))
    down, push, lift = own[heaviest].extremes["fy_max"].fy, _push(own[pushed]), own[lifted].uplift
    walls = _(
        "The walls take design forces of up to {force:.1f} kN downwards, at {at}.", force=down, at=heaviest
    )
    words = joined(
        walls,
        _("The largest push sideways is {force:.1f} kN, at {at}.", force=push, at=pushed)
        if push > 0.05
        else "",
        _("The largest uplift is {force:.1f} kN, at {at}.", force=lift, at=lifted) if lift > 0 else "",
    )
    is_loose = any(one.uplift and not one.anchored for one in own.values())
    return Callout("warning" if is_loose else "plain", words, _("Stability along the ridge is not checked."))


def _push(reaction: Reaction) -> float:
    return max(abs(reaction.extremes[key].fx) for key in ("fx_max", "fx_min"))


def _standing_for(result: BearingForces, reactions: dict[str, Reaction]) -> list[str]:
    """Of those that are alike: the heaviest, the one pushed most, and the one lifted most."""
    chosen = set[str]()
    for own in result.layout.alike(reactions).values():
        for size in (lambda one: one.extremes["fy_max"].fy, _push, lambda one: one.uplift):
            sizes = [round(size(reactions[node]), 1) for node in own]
            best = [node for node, found in zip(own, sizes, strict=True) if found == max(sizes)]
            chosen |= set() if chosen.intersection(best) else {best[0]}
    return [node for node in reactions if node in chosen]


def _name(result: BearingForces, node: str) -> str:
    rest = result.layout.rests.get(node)
    return _("{node}, along {strip:.2f} m", node=node, strip=rest.strip) if rest and rest.strip else node


def _envelope(reaction: Reaction) -> Iterator[tuple[str, Forces]]:
    for key, title in _EXTREMES.items():
        force, forces = ("fx", "fy", "m_").index(key[:2]), reaction.extremes[key]
        if key == "fy_min" and reaction.lifting:
            yield _("uplift"), reaction.lifting
        elif force == 1 or forces[:3][force] * (1 if key.endswith("max") else -1) > _NOISE:
            yield _(title), forces


def _of_walls(
    result: BearingForces,
    shown: Sequence[str],
    caption: str,
    header: str,
    rows: Sequence[tuple[str, str, Sequence[float], str]],
) -> Table:
    """A row has a node, what stands under `header`, the forces on the frame, and any combination's key."""
    count = 2 + any(abs(forces[2]) > _NOISE for _node, _title, forces, _key in rows)
    titles = (_("Downwards, kN"), _("To the right, kN"), _("Clockwise, kNm"))[:count]
    cells = (
        [_name(result, node), title, *numbers((fy, 0.0 - fx, m)[:count], 2), key]
        for node, title, (fx, fy, m), key in rows
    )
    whole = table(caption, (_("Bearing"), header, *titles, _("Combination")), cells)
    return whole.extracted((at for at, row in enumerate(rows) if row[0] in shown), is_ranking=True)


def _chart(result: BearingForces, shown: Sequence[str]) -> Chart:
    bars = []
    for node in shown:
        one = result.design[node]
        forces = {_("down"): one.extremes["fy_max"].fy, _("sideways"): _push(one), _("up"): one.uplift}
        bars += [
            Bar(f"{node}, {way}", force, f"{force:.1f}", colour)
            for colour, (way, force) in enumerate(forces.items())
            if force > 0.05
        ]
    caption = _("The largest design forces on the walls. They need not act together.")
    return Chart(_("Design forces on the walls"), caption, _("Force, kN"), bars=bars)


def _fixings(result: BearingForces) -> Table:
    rows = [
        [node, *numbers((one.uplift, _push(one), one.extremes["fy_max"].fy), 2)]
        for node, one in result.fixings.items()
    ]
    headers = _("Fixing"), _("Pull, kN"), _("Sideways, kN"), _("Pressure, kN")
    caption = _(
        "Design forces on the fixings: of a purlin along its section's sides, of a rafter upright and level"
    )
    shown = map(list(result.fixings).index, _standing_for(result, result.fixings))
    return Table(caption, headers, rows).extracted(shown, is_ranking=True)


def _bracing(result: BearingForces) -> Iterator[Block]:
    if not result.bracing:
        return
    yield Heading(_("Bracing that the buckling lengths assume"))
    yield Paragraph(
        _(
            "By EN 1995-1-1 9.2.5, each member must be held out of its plane every a. Each hold takes "
            "Fd = Nd/kf and needs the stiffness C = ks·Nd/a. The bracing in the roof's plane takes "
            "qd = kl·ΣNd/(kf,3·l) along the member's length l, from n trusses together."
        )
        + (
            ""
            if result.layout.trusses
            else _(" Multiply qd by the number of trusses that one braced bay holds.")
        )
    )
    rows = []
    for one in result.bracing:
        hold = (
            *numbers((one.length, one.spacing), 2),
            number(one.thrust, 1),
            *numbers((one.force, one.stiffness), 2),
        )
        trusses = None if one.line_load is None else one.trusses
        rows.append([one.member, *hold, number(trusses, 0), number(one.line_load, 2)])
    headers = _("Member"), "l, m", "a, m", "Nd, kN", "Fd, kN", "C, kN/mm", "n", "qd, kN/m"
    yield table(_("Design forces on the bracing"), headers, rows)
