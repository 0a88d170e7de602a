# All that the module and the study tool need, but ns-3, for a machine on which you are not root.
# doc/installing.rst has the commands, and says how ns-3 gets into the environment.
name: resource-discovery
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - libboost-headers
  - nlohmann_json
  - zlib
  - python>=3.11
  - matplotlib-base
  - scipy
  - jinja2
  - tqdm
