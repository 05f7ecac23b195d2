"""Design a cold plate for a 1.2 kW processor of two dies and four memory stacks, in R515B."""

from pathlib import Path

import hemflow as hf

case = hf.load_case(Path(__file__).with_name("processor.toml"))

# Narrow channels cool better, and take more pressure.
designs = hf.design_map(
    case, {"channel.width": ["200 um", "250 um", "350 um"]}, aim="pumping_power"
)
if not designs.best.any():
    raise SystemExit("No design is feasible.")
best = designs.isel(designs.best.argmax(...))
case = case.replace({"channel.width": best.channel_width})
print(f"Channels of {1e6 * best.channel_width:.0f} µm take the least pumping within the limits.")

# Without restrictors, the channels under the memory would take the flow from those under the dies.
wet = hf.find(case, "plenums.inlet_loss", {"margin_dryout": 0}, between=(20, 200))
print(
    f"Every channel stays wet from an inlet loss of {wet.plenums_inlet_loss:.0f}; "
    f"the design has {case.plenums.inlet_loss:.0f}."
)

result = hf.solve(case)
hf.plot.plate(result).savefig("processor-plate.png", dpi=150)
for name, peak in zip(result.die.values, result.die_junction_temperature.values, strict=True):
    print(f"  {name}: {peak - 273.15:.1f} °C")

highest = hf.max_heat_flux(case)
print(f"It is safe up to {highest.power:.0f} W, where it meets {highest.limit.item()}.")
