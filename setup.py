"""Compiles the impl. MATCHCHECK_SANITIZE=1 adds bounds checks and AddressSanitizer."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup

sanitize = os.environ.get("MATCHCHECK_SANITIZE") == "1"
sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if sanitize else []
build_base = "build/sanitized" if sanitize else "build"
extension = Extension(
    "*",
    ["impl/matchcheck_impl/**/*.pyx"],
    include_dirs=["impl/matchcheck_impl/containers"],
    extra_compile_args=["-O1", "-g", *sanitizers] if sanitize else ["-O2", "-g0"],
    extra_link_args=sanitizers,
)
setup(
    ext_modules=cythonize(
        extension,
        include_path=["impl"],
        build_dir=f"{build_base}/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": sanitize,
            "nonecheck": sanitize,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build": {"build_base": build_base}, "build_ext": {"parallel": os.cpu_count()}},
)
