"""The swarmsplit package, for pip and for colcon (ament_python)."""

from pathlib import Path

from setuptools import find_packages, setup

# `colcon build --symlink-install` runs a link to this file, in a folder that has no README.
README = Path(__file__).resolve().with_name("README.md")
DEFINITIONS = "src/swarmsplit_interfaces/msg"
SIM = ["cloudpickle>=2.2", "numba>=0.59", "pybullet>=3.2.6"]
BAGS = ["rosbags>=0.11.9,<0.12"]
# Community builds of ROS 2 Kilted for Linux x86-64. With ROS installed, leave these out.
ROS_WHEELS = [
    "ros-rclpy[fastrtps]==9.1.2",
    "ros-diagnostic-msgs==5.5.1",
    "ros-geometry-msgs==5.5.1",
    "ros-nav-msgs==5.5.1",
    "ros-sensor-msgs==5.5.1",
    "ros-std-msgs==5.5.1",
    "ros-std-srvs==5.5.1",
    "ros-visualization-msgs==5.5.1",
]


def folder(name: str, destination: str) -> tuple[str, list[str]]:
    return destination, sorted(str(path) for path in Path(name).iterdir() if path.is_file())


setup(
    name="swarmsplit",
    version="0.1.0",
    description="How many robots go to which task: optimal teams from scalability curves, on ROS 2",
    long_description=README.read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    license="Apache-2.0",
    python_requires=">=3.10",
    package_dir={"": "src"},
    packages=find_packages("src", include=["swarmsplit", "swarmsplit.*"]),
    package_data={"": ["py.typed", "*.html", "*.css", "*.js"]},
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/swarmsplit"]),
        ("share/swarmsplit", ["package.xml"]),
        *(
            folder(name, f"share/swarmsplit/{name}")
            for name in ("config", "launch", "maps", "worlds")
        ),
        # Bags hold the message definitions, and are written without ROS too.
        folder(DEFINITIONS, f"share/swarmsplit/{DEFINITIONS}"),
        folder("scripts", "lib/swarmsplit"),
    ],
    entry_points={"console_scripts": ["swarmsplit = swarmsplit.__main__:main"]},
    install_requires=[
        "matplotlib>=3.6",
        "numpy>=1.26",
        "openpyxl>=3.1",
        "pillow>=10.2",
        "pydantic>=1.10",
        "PyYAML>=6.0",
        "rich>=13.7",
        "scipy>=1.11.1",
        "tornado>=6.2",
        "typer>=0.9",
    ],
    extras_require={
        "sim": SIM,
        "bags": BAGS,
        "ros": [*ROS_WHEELS, *SIM, *BAGS],
        "cluster": ["dask[distributed]>=2023.12", *SIM],
    },
)
