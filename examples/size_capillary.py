"""Rate a refrigerator's capillary, and then find the length that passes 1.5 kg/h."""

from pathlib import Path

import hemflow as hf

case = hf.load_case(Path(__file__).with_name("capillary.toml"))
rated = hf.solve(case)
print(f"{case.channel.length:g} m passes {3600 * rated.mass_flow.item():.2f} kg/h")

sized = hf.find(case, "channel.length", {"mass_flow": "1.5 kg/h"})
print(f"1.5 kg/h takes {sized.channel_length.item():.2f} m")
hf.plot.profile(sized).savefig("capillary.png")
