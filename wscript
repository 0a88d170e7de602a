# -*- mode: python -*-
"""Builds the module with Waf, in ns-3 3.35. Its lists are those of CMakeLists.txt."""

import re

import wutils
from waflib import Logs

NAME = "resource-discovery"
BAD_NAME = "no module can have that name; rename the folder to " + NAME
USE_ICONV = '#include <iconv.h>\nint main() { return iconv_close(iconv_open("", "")); }\n'


def read_lists(folder):
    """Returns the words of the first set() of each variable in a folder's CMakeLists.txt."""
    calls = re.findall(r"^set\((\S+)([^)]*)\)", folder.find_node("CMakeLists.txt").read(), re.M)
    return {name: words.split() for name, words in reversed(calls)}


def find_files(folder, patterns):
    deep = [pattern.replace("/", "/**/") for pattern in patterns]
    return sorted(node.path_from(folder) for node in folder.ant_glob(deep))


def check_library(conf, store, **what):
    return conf.check_cxx(uselib_store=store, define_name="", mandatory=False, **what)


def find_obstacle(conf):
    """Returns why this folder cannot be built, or nothing."""
    if conf.env["DISCOVERY_FOLDER"]:
        return "'%s' is the same module" % conf.env["DISCOVERY_FOLDER"]
    if not re.fullmatch(r"[A-Za-z0-9_.+-]+", conf.path.name):
        return BAD_NAME
    missing = [
        header
        for header in read_lists(conf.path)["discovery_third_party_headers"]
        if not conf.check_cxx(header_name=header, mandatory=False, define_name="")
    ]
    if missing:
        return " and ".join(missing) + " not found (Debian: libboost-dev nlohmann-json3-dev)"
    return None


def configure(conf):
    # ns-3 requires a module to have its folder's name, which in a download has a suffix.
    name = conf.path.name
    obstacle = find_obstacle(conf)
    conf.report_optional_feature(name, name, not obstacle, obstacle)
    if obstacle:
        conf.env.append_value("MODULES_NOT_BUILT", [name])
        return
    conf.env["DISCOVERY_FOLDER"] = name

    zlib = check_library(conf, "DISCOVERY_ZLIB", header_name="zlib.h", lib="z")
    if zlib:
        conf.env.append_value("DEFINES_DISCOVERY_ZLIB", ["DISCOVERY_HAVE_ZLIB"])
    reason = "zlib not found (Debian: zlib1g-dev)"
    conf.report_optional_feature(NAME + "-gzip", NAME + ": .gz files", zlib, reason)

    # glibc has iconv() in it, but the header of macOS or conda needs a library.
    if not check_library(conf, "DISCOVERY_ICONV", fragment=USE_ICONV, msg="Checking for iconv"):
        check_library(conf, "DISCOVERY_ICONV", fragment=USE_ICONV, lib="iconv")


def write_usual_header(bld, headers):
    """Scripts include the module's header by its usual name, whatever the folder's is."""
    text = "".join('#include "%s"\n' % header.rpartition("/")[2] for header in headers)
    node = bld.bldnode.make_node("ns3/%s-module.h" % NAME)
    node.parent.mkdir()
    node.write(text)
    bld.install_files("${INCLUDEDIR}/%s%s/ns3" % (wutils.APPNAME, wutils.VERSION), node)


def build(bld):
    name = bld.path.name
    if name != bld.env["DISCOVERY_FOLDER"]:  # configure() never sees a name with a space
        Logs.warn("Skipping '%s': %s" % (name, BAD_NAME))
        enabled = "NS3_ENABLED_CONTRIBUTED_MODULES"
        bld.env[enabled] = [module for module in bld.env[enabled] if module != "ns3-" + name]
        bld(features="ns3header", module=name, source=[])  # which ns-3 demands of each folder
        return
    lists = read_lists(bld.path)
    modules = [re.sub(r"\$\{lib(.*)\}", r"\1", word) for word in lists["discovery_modules"]]
    module = bld.create_ns3_module(name, modules + (["mpi"] if bld.env["ENABLE_MPI"] else []))
    module.source = find_files(bld.path, lists["discovery_source_patterns"])
    module.includes = [bld.path]
    module.defines = [
        'DISCOVERY_VERSION="%s"' % lists["discovery_version"][0],
        'DISCOVERY_NS3_VERSION="%s"' % wutils.VERSION,
    ]
    if bld.env["CXX_NAME"] == "clang":  # CMakeLists.txt says why
        module.defines.append("BOOST_NO_CXX98_FUNCTION_BASE=")
    module.uselib = "DISCOVERY_ZLIB DISCOVERY_ICONV"
    if bld.env["ENABLE_MPI"]:
        module.use.append("MPI")

    bld.create_ns3_module_test_library(name).source = lists["discovery_suite"]

    headers = bld(features="ns3header")
    headers.module = name
    headers.source = find_files(bld.path, lists["discovery_header_patterns"])
    if name != NAME:
        write_usual_header(bld, headers.source)

    if bld.env["ENABLE_EXAMPLES"]:
        bld.discovery_example_lists = read_lists(bld.path.find_dir("examples"))
        bld.recurse("examples")
