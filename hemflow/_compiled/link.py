"""Joins the translated functions into one object file.

    python -m hemflow._compiled.link FILE SOURCE

SOURCE is the digest of the source that the caller runs.
"""

import gc
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import llvmlite.binding as llvm

from hemflow._compiled.machine import ENTRIES, target_machine
from hemflow._compiled.store import SOURCE
from hemflow._cores import cores

# What Numba's code may call to raise an error, or to free an array. The solver does neither, and
# Python is not at hand to it, so such a call must stop the process and not go on with a wrong
# number.
_NEVER_CALLED = ("numba_", "NRT_", "Py", "_Py")
_MOST_PROCESSES = 4
# What every step, and every look at the wall, calls. Inlined, these copy no records, and share
# their powers and logarithms. A name stands for all that start with it.
_INLINED = {
    "_clamp": ("",),
    "_correlations.phase_friction": ("churchill", "copeland"),
    "_correlations.single_phase": ("churchill", "copeland"),
    "_fluids.lookup": ("saturation", "liquid", "vapor", "_phase", "_surface", "_row", "_weights"),
    "_march.events": ("events", "_inside"),
    "_march.path": ("distance", "_raised", "place_at", "_local", "slopes", "moved"),
    "_march.tally": ("note_",),
    "_physics.balance": ("",),
    "_physics.closures": ("banded_state", "flow_state", "phase_state", "single_phase_f", "mach"),
    "_physics.friction": ("wall_friction", "_of_mixture", "_alone"),
    "_physics.lag": ("lagging_bulk",),
    "_physics.local": ("local_", "fluid_at", "_wall_flux"),
    "_physics.mixture": ("bulk_at", "carried_by_mixture", "_with_slip"),
    "_physics.wall": ("wall_at", "_liquid", "_subcooled", "_saturated", "_boiling", "_drying"),
}


def _is_inlined(symbol: str) -> bool:
    module, _, name = symbol.removeprefix("hemflow.").rpartition(".")
    return name.startswith(_INLINED.get(module, ()))


def _translate(share: int, shares: int) -> list[tuple[str, str, str]]:
    from hemflow._compiled.translate import translated

    gc.disable()  # Numba makes millions of objects that live on, so collecting only slows it
    return list(translated(share, shares))


def _module_of(symbol: str, numba_name: str, code: str) -> llvm.ModuleRef:
    """One function under its symbol. All else is private, so that no two names can clash."""
    module = llvm.parse_assembly(code.replace("{ noinline ", "{ nounwind "))
    for value in (*module.functions, *module.global_variables):
        if value.name == numba_name:
            value.name = symbol
            if symbol not in ENTRIES:
                # This wrapper takes whole records. Inlined, it lets LLVM drop their unused fields.
                value.add_function_attribute("alwaysinline")
        elif not value.is_declaration and not value.name.startswith("llvm."):
            value.linkage = "internal"
            if value.is_function and _is_inlined(symbol):
                value.add_function_attribute("alwaysinline")
    return module


def _traps(module: llvm.ModuleRef) -> llvm.ModuleRef:
    lines = ["declare void @llvm.trap()"]
    for function in module.functions:
        if function.is_declaration and function.name.startswith(_NEVER_CALLED):
            lines.append(
                f'define void @"{function.name}"() {{ call void @llvm.trap() unreachable }}'
            )
    lines += [f'@"{it.name}" = global i8 0' for it in module.global_variables if it.is_declaration]
    return llvm.parse_assembly("\n".join(lines))


def object_code() -> bytes:
    """The whole solver, optimised as one program for this machine's processor."""
    shares = min(cores(), _MOST_PROCESSES)
    with ProcessPoolExecutor(shares, multiprocessing.get_context("spawn")) as pool:
        parts = list(pool.map(_translate, range(shares), [shares] * shares))
    machine = target_machine()
    program, *others = (_module_of(*function) for part in parts for function in part)
    for module in others:
        program.link_in(module)
    program.link_in(_traps(program))
    for value in (*program.functions, *program.global_variables):
        if not (value.is_declaration or value.name in ENTRIES or value.name.startswith("llvm.")):
            value.linkage = "internal"
    program.verify()

    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_vectorization = tuning.slp_vectorization = False
    builder = llvm.create_pass_builder(machine, tuning)
    inlining = llvm.create_new_module_pass_manager()
    inlining.add_always_inliner_pass()
    inlining.run(program, builder)
    builder.getModulePassManager().run(program, builder)
    return machine.emit_object(program)


if __name__ == "__main__":
    if sys.argv[2] != SOURCE:
        sys.exit("hemflow's files have changed since this process started")
    Path(sys.argv[1]).write_bytes(object_code())
