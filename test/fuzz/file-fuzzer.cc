// SPDX-License-Identifier: GPL-2.0-only

// Any file must be read or refused with an InputError. The first byte chooses the reader.

#include "helper/readers/availability-reader.h"
#include "helper/readers/keyword-reader.h"

#include "ns3/discovery-overlay-helper.h"
#include "ns3/discovery-topology-reader.h"
#include "ns3/discovery-workload-helper.h"

#include <cstdlib>
#include <fstream>
#include <sys/mman.h>

using namespace ns3::discovery;

namespace
{

void
Read(uint8_t reader, const std::string& path)
{
    WorkloadSettings settings;
    settings.peers = 3;
    settings.queries = 0;
    switch (reader)
    {
    case 'g':
        return ReadTopology(path).KeepLargestComponent();
    case 'a':
        return static_cast<void>(ReadAvailability(path));
    case 'k':
        return static_cast<void>(ReadKeywords(path));
    case 'o':
        return EdgeListOverlayHelper().Load(path);
    case 't':
        settings.resources = path;
        break;
    case 'j':
        settings.schema = path;
        settings.updates = 1;
        break;
    case 's':
        settings.traces = {{"x", path}};
        break;
    case 'l':
        settings.traces = {{"", path}};
        break;
    case 'q':
        settings.queryList = path;
        settings.updates = 0;
        break;
    case 'w':
        settings.jobs = path;
        settings.jobLoad = 0.5;
        break;
    default:
        return;
    }
    WorkloadHelper(settings).Generate();
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("input", 0));
    if (size == 0)
    {
        return 0;
    }
    std::ofstream(path).write(reinterpret_cast<const char*>(data) + 1, size - 1);
    try
    {
        Read(data[0], path);
    }
    catch (const InputError&)
    {
    }
    return 0;
}

/** Writes a file of each format into the corpus that DISCOVERY_FUZZ_SEEDS names. */
extern "C" int
LLVMFuzzerInitialize(int* /* argc */, char*** /* argv */)
{
    const char* folder = std::getenv("DISCOVERY_FUZZ_SEEDS");
    int number = 0;
    for (
        const char* seed :
        {("g<graphml><key id='k' attr.name='lat'/><graph><node id='a'><data "
          "key='k'>1</data></node>"
          "<node id='b'/><!-- c --><edge source='a' target='b'/></graph></graphml>"),
         ("ggraph [ node [ id 1 Latitude 1 Longitude 2 ] node [ id 2 label \"b\" ]\n"
          "edge [ source 1 target 2 delay 3 LinkSpeedRaw 1e9 ] ]"),
         ("gTopology: ( 2 Nodes )\nModel (1): 2 9 9 1 2 1 1 10 99\nNodes: ( 2 )\n0 1 1\n1 2 2\n"
          "Edges: ( 1 )\n0 0 1 300 -1 5\n"),
         "g2 1\n0 1 1\n1 5 5\n0 1 200\n",
         "g1 @A + bb (1) -> <2> {-3} =a r0\n-3 =c r1\n",
         "g1|2|-1\n2|3|0|bgp\n",
         "gfrom,to,delay (ms),rate\na,b,\"1,5\",1 Gbps\n",
         "ga b 1\nb c 2 {}\n",
         "gTitle\n,a,b,c\na,0,1.5,NA\nb,2,0,40ms\nc,31,41,0\n",
         "aa 2 0 10 20 30.5\nb;1;5;6\n",
         "ahost,start,end\na,0,5\nb,2,\n",
         "atime host event\n0 a up\n5 a down\n",
         "grouter\na NA 0 0\nb NA 0 1\nlink\na b 1Mbps 1 5ms 20\n",
         "g2 1 1\n1\n0 1 1Gbps 1us 0\n",
         R"(g{"nodes": [{"id": 0, "x_km": 1, "y_km": 2}, {"id": 1}], "links": [{"source": 0, "target": 1, "dist": 5}]})",
         "gsrc,dst,rtt_ms\na,b,1\nb,c,2\na,c,3\n",
         "g,site,b,a,d\n0,a,1,0.5,3\n1,b,0,2,4\n",
         "osource,target,external\n0,1,no\n",
         "tNAME  OS IMAGE   CPU   MEM\nn1    Debian 12  80m   512M\nn2               2     2G\n",
         "s# time cpu mem\n1299247629 1 2\n1299247689 #N/A 3\n",
         "ltimestamp,host,cpu,os\n20110304T140709Z,a,1,x\n20110304T140709Z,b,2,y\n",
         "kword,count\nthe,50\nof the,7\n",
         "o0 1\n1,2,external\n",
         "tTitle\ncpu (GHz);price;os\n800 MHz;$1.200,5;\"a\nb\"\nN/A;($3);c\nTotal;1;\n",
         R"(j{"format": 1, "attributes": [{"name": "x", "type": "integer", "min": 1, "max": 9,
             "bins": 3, "binning": "logarithmic", "distribution": ["normal", 5, 2]},
             {"name": "y", "min": 0, "max": 1, "unit": "GB", "cuts": [0.5]}]})",
         "sload\n1 GB\n500 MB\n",
         "ltime,item,attribute,value,unit\n0,a,x,1,GB\n5,a,x,N/A,\n6,b,os,BSD,\n",
         "ldate;time;host;metric;value\n4 Mar 2011;1:02:03.5 PM +01:00;a;x;1,5\n",
         "wtime,end,a0\n0,5,0.1\n2,9,0.5\n",
         "w; log\n1 0 -1 9 1 -1 -1 -1 -1 -1 -1 1 1 -1 -1 -1 -1 -1\n",
         "qquery\n\"a0 > 0.5 limit 2\",\n",
         "qtime,origin,query\n2011-03-04T10:00Z,1,0 < a0 < $1\n"})
    {
        if (folder != nullptr)
        {
            std::ofstream(folder + ("/seed-" + std::to_string(number++))) << seed;
        }
    }
    return 0;
}
