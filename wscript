# -*- mode: python -*-
"""Builds the module with Waf, in ns-3 3.35. Its lists are those of CMakeLists.txt."""

import re

import wutils

NAME = "resource-discovery"


def read_lists(folder):
    """Returns the words of the first set() of each variable in a folder's CMakeLists.txt."""
    calls = re.findall(r"^set\((\S+)([^)]*)\)", folder.find_node("CMakeLists.txt").read(), re.M)
    return {name: words.split() for name, words in reversed(calls)}


def find_files(folder, patterns):
    deep = [pattern.replace("/", "/**/") for pattern in patterns]
    return sorted(node.path_from(folder) for node in folder.ant_glob(deep))


def configure(conf):
    headers = read_lists(conf.path)["discovery_third_party_headers"]
    missing = [
        header
        for header in headers
        if not conf.check_cxx(header_name=header, mandatory=False, define_name="")
    ]
    reason = " and ".join(missing) + " not found (Debian: libboost-dev nlohmann-json3-dev)"
    conf.report_optional_feature(NAME, "Resource discovery", not missing, reason)
    if missing:
        conf.env.append_value("MODULES_NOT_BUILT", [NAME])

    zlib = conf.check_cxx(
        header_name="zlib.h",
        lib="z",
        uselib_store="DISCOVERY_ZLIB",
        define_name="",
        mandatory=False,
    )
    if zlib:
        conf.env.append_value("DEFINES_DISCOVERY_ZLIB", ["DISCOVERY_HAVE_ZLIB"])
    reason = "zlib not found (Debian: zlib1g-dev)"
    conf.report_optional_feature(NAME + "-gzip", "Resource discovery: .gz files", zlib, reason)


def build(bld):
    lists = read_lists(bld.path)
    modules = [re.sub(r"\$\{lib(.*)\}", r"\1", word) for word in lists["discovery_modules"]]
    module = bld.create_ns3_module(NAME, modules + (["mpi"] if bld.env["ENABLE_MPI"] else []))
    module.source = find_files(bld.path, lists["discovery_source_patterns"])
    module.includes = [bld.path]
    module.defines = [
        'DISCOVERY_VERSION="%s"' % lists["discovery_version"][0],
        'DISCOVERY_NS3_VERSION="%s"' % wutils.VERSION,
    ]
    module.uselib = ["DISCOVERY_ZLIB"]
    if bld.env["ENABLE_MPI"]:
        module.use.append("MPI")

    bld.create_ns3_module_test_library(NAME).source = lists["discovery_suite"]

    headers = bld(features="ns3header")
    headers.module = NAME
    headers.source = find_files(bld.path, lists["discovery_header_patterns"])

    if bld.env["ENABLE_EXAMPLES"]:
        bld.discovery_example_lists = read_lists(bld.path.find_dir("examples"))
        bld.recurse("examples")
