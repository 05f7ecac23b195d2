"""Size the channels of a cold plate for a 1 kW processor, cooled by R1233zd(E)."""

from pathlib import Path

import numpy as np

import hemflow as hf

case = hf.load_case(Path(__file__).with_name("cold-plate.toml"))

# Nothing finer than 200 µm can be machined.
sizes = np.linspace(200e-6, 800e-6, 13)
designs = hf.design_map(case, {"channel.width": sizes, "channel.wall": sizes})
hf.plot.design_map(designs).savefig("design-map.png", dpi=150)
hf.plot.trade_off(designs).savefig("trade-off.png", dpi=150)

if not designs.best.any():
    raise SystemExit("No design is feasible.")
best = designs.isel(designs.best.argmax(...))
print(f"Channels of {1e6 * best.channel_width:.0f} µm, walls of {1e6 * best.channel_wall:.0f} µm:")
print(
    f"  wall {best.max_wall_temperature - 273.15:.1f} °C, drop {best.pressure_drop / 1e3:.1f} kPa"
)
print(f"  feasible from {6e4 * best.min_volume_flow:.2f} to {6e4 * best.max_volume_flow:.2f} L/min")

chosen = case.replace({"channel.width": best.channel_width, "channel.wall": best.channel_wall})
highest = hf.max_heat_flux(chosen)
print(f"  safe up to {highest.power:.0f} W, where it meets {highest.limit.item()}")
