import unittest

from program import ProgramTest

CASES = [
    (["--pears=5"], "unknown flag --pears"),
    (["--peers", "5"], "'5' is not a flag"),
    (["--peers=5x"], "--peers='5x': expected a whole number"),
    (["--peers=-1"], "--peers='-1'"),
    (["--peers=0"], "--peers='0'"),
    (["--peers=1.5"], "--peers='1.5'"),
    (["--bits=4097"], "from 1 to 4096"),
    (["--loss=nan"], "--loss='nan'"),
    (["--selectivity=1.1"], "from 0 to 1"),
    (["--duration=1parsec"], "--duration='1parsec': expected a time"),
    (["--duration=-1s"], "--duration='-1s'"),
    (["--queriesFrom=2h"], "--queriesFrom must lie"),
    (["--accessRate=0"], "--accessRate='0'"),
    (["--protocol=tree,trie"], "expected one of tree, forest"),
    (["--treeShape=square"], "expected one of balanced, random"),
    (["--linkProbability=0.1"], "needs --groupGraph=random"),
    (["--reliable=maybe"], "--reliable='maybe'"),
    (["--reliable=false", "--duplicate=0.1"], "cannot go with --duplicate"),
    (["--protocol=maan", "--replicas=9"], "9 replicas need as many successors"),
    (["--protocol=adaptive", "--attributes=3", "--jointCells=4"], "at least 8 cells"),
    (["--protocol=maan", "--attributes=4000", "--items=8000"], "use fewer --attributes"),
    (["--RngRun=x"], "--RngRun='x'"),
    (["--RngSeed=0"], "--RngSeed"),
    (["--ns3::discovery::PeerApplication::Prot=1"], "unknown flag"),
    (["--ns3::discovery::PeerApplication::Port=70000"], "Port='70000'"),
    (["--ns3::discovery::MessageTransport::AckDelay=soon"], "AckDelay='soon'"),
    (["--ns3::DropTailQueue<Packet>::MaxSize=big"], "MaxSize='big'"),
    (["--ns3::RateErrorModel::ErrorRate=0.5"], "use --loss"),
    (["--ns3::Application::StopTime=1h"], "no stop time"),
    (["--SchedulerType=ns3::Node"], "expected a scheduler"),
    (["--SimulatorImplementationType=foo"], "expected ns3::DefaultSimulatorImpl"),
    (["--PrintAttributes=foo"], "--PrintTypeIds"),
    (["--PrintFoo"], "unknown flag"),
    (["--squidAxes=a0,b"], "--squidAxes: unknown attribute 'b'"),
    (["--squidAxes=a0,a0"], "1 to 8 different"),
    (["--limit=0"], "--limit='0'"),
    (["--orderBy=cpu"], "--orderBy: unknown attribute 'cpu'"),
    (["--index=trie"], "expected one of bitmap, joint"),
    (["--jointAxes=a0,a0"], "--jointAxes: a joint index needs"),
    (["--histogramError=1"], "--histogramError='1'"),
    (["--forestReach=some"], "expected one of matching, all"),
    (["--updatesFrom=9s", "--updatesUntil=8s"], "must lie in this order"),
    (["--lastAttributeAt=1s"], "needs two attributes"),
    (["--lastAttributeAt=30s", "--attributes=2", "--queries=20"], "set --queriesFrom"),
    (["--lastAttributeAt=0s", "--attributes=2"], "'squid' cannot grow"),
    (["--squidBalance=all"], "expected one of join"),
    (["--keywords=bad"], "bad:3: "),
    (["--items=5", "--density=0.5"], "cannot go with"),
    (["--query="], "--query=''"),
    (["--query=a0 >= and"], "--query: column 7"),
    (["--query=a0 < 10%"], "has no unit"),
    (["--query=cpu > 1"], "unknown attribute 'cpu'"),
    (["--jitter=1ms"], "--jitter needs --underlay=fast"),
    (["--underlay=fast", "--routing=nix"], "need --underlay=ip"),
    (["--topology=absent"], "absent: No such file"),
    (["--topology=bad"], "bad:3: "),
    (["--resources=bad"], "bad:3: "),
    (["--schema=bad"], "bad:1: "),
    (["--overlay=bad"], "bad:3: "),
    (["--trace=load=bad"], "bad:3: "),
    (["--trace=load="], "expected NAME=PATH"),
    (["--trace=valueless"], "expected a column named 'value'"),
    (["--trace=timeless"], "expected a column named 'time'"),
    (["--queryList=bad"], "bad:1: "),
    (["--queryList=bad", "--query=a0 > 0"], "cannot go with --queryList"),
    (["--peers=5000000"], "the ip underlay takes at most"),
    (["--churn=often"], "--churn='often': expected one of none, exponential"),
    (["--churn=bad"], "bad:2: "),
    (["--churn=trace", "--churnOffset=1min"], "--churnOffset must lie before the end"),
    (["--churn=weibull", "--meanOnline=0"], "--meanOnline must be above 0"),
    (["--churn=weibull", "--meanOffline=0"], "--meanOffline must be above 0"),
    (["--churn=pareto", "--churnShape=1"], "--churnShape must be above 1"),
    (["--churn=kad", "--churnUntil=2min"], "--churnUntil must lie"),
    (["--churn=kad", "--stablePeers=301"], "--stablePeers exceeds"),
    (["--churn=exponential", "--meanOnline=1us"], "over 100 million"),
    (["--churn=kad", "--reliable=false"], "--reliable=false cannot go with"),
    (["--crashShare=2"], "--crashShare='2'"),
    (["--massFailure=30@5s"], "--massFailure='30@5s': expected SHARE@TIME"),
    (["--massFailure=0.3@60s"], "--massFailure must begin within"),
    (["--flashCrowd=0.3"], "--flashCrowd='0.3': expected SHARE@TIME"),
    (["--flashCrowd=0.6@1s", "--flashCrowd=0.6@2s"], "add up to more than 1"),
    (["--flashCrowd=0.5@1s", "--peers=2", "--overlay=pair"], "--overlay links all peers"),
    (["--partition=0.5@5s"], "expected SHARE@FROM-UNTIL"),
    (["--partition=0.5@9s-5s"], "--partition must heal after"),
    (["--partition=1@1s-5s"], "--partition: the share must be below 1"),
    (["--loss=0.9", "--lossBurst=2"], "--lossBurst must be"),
    (["--reorder=0.1", "--reorderDelay=0"], "--reorderDelay must be above 0"),
    (["--seriesInterval=0"], "--seriesInterval must be"),
    (["--seriesInterval=1us"], "at most 100000 rows"),
    (["--upkeepInterval=0"], "--upkeepInterval='0'"),
    (["--queryRetries=1000"], "--queryRetries='1000'"),
    (["--ns3::discovery::PeerApplication::Upkeep=true"], "use --upkeep"),
    (["--out=bad/results"], "--out: cannot write"),
    (["--groupSize=1", "--peers=9000", "--groupDegree=9000", "--pcap"], "external links"),
]


class BadInput(ProgramTest):
    def test_it_gets_one_clear_error_and_leaves_earlier_results_whole(self):
        (self.folder / "bad").write_text("a,b\n1,2\n3\n")
        (self.folder / "trace").write_text("a 1 0 60\n")
        (self.folder / "pair").write_text("0 1\n")
        (self.folder / "valueless").write_text("time,item,metric,level\n0,a,cpu,1\n5,a,mem,9\n")
        (self.folder / "timeless").write_text("item,metric,value\na,cpu,1\na,mem,9\n")
        self.simulate("--peers=10", "--pcap")
        earlier = self.read_results()
        for flags, message in CASES:
            with self.subTest(flags):
                process = self.run_program("discovery-sim", "--queries=1", *flags)
                self.assertEqual(process.returncode, 2, process.stderr)
                self.assertIn(message, process.stderr)
                self.assertEqual(process.stderr.count("error: "), 1)
                self.assertEqual(process.stdout, "")
                self.assertTrue(self.read_results() == earlier)  # a diff would take minutes

    def test_help_lists_the_flags_and_runs_nothing(self):
        process = self.run_program("discovery-sim", "--help")
        self.assertEqual(process.returncode, 0)
        self.assertRegex(process.stdout, r"--bits: +Bins an attribute \[32\]")
        self.assertFalse(self.results.exists())


if __name__ == "__main__":
    unittest.main()
