# The examples that ns-3's test.py runs: (command, run it, run it under valgrind).
cpp_examples = [
    ("discovery-first", "True", "True"),
    ("discovery-items", "True", "True"),
    ("discovery-scenario", "True", "False"),
    ("discovery-forest", "True", "False"),
    ("discovery-own-network", "True", "True"),
    ("discovery-chord", "True", "True"),
    ("discovery-kademlia", "True", "False"),
    ("discovery-churn", "True", "True"),
    ("discovery-background", "True", "False"),
    ("discovery-config-store", "True", "False"),
    ("discovery-flow-monitor", "True", "False"),
    ("discovery-netanim", "True", "False"),
    ("discovery-hosts", "True", "False"),
    ("discovery-wireless --queries=5", "True", "False"),
    ("discovery-own-dht --check", "True", "False"),
    ("discovery-sim --peers=100 --queries=10 --updates=50", "True", "False"),
]

python_examples = []
