#!/usr/bin/env bash
# Run the workflow through a throwaway one-node Slurm, to try the profile without a cluster:
#     sudo profiles/slurm/one-node.sh --config preset=quick
# Needs root and Debian's slurm-wlm, munge and iproute2. The daemons get network, process and
# mount namespaces of their own, so they see only loopback and end with this script.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [ -z "${ONE_NODE_STATE:-}" ]; then
    [ "$(id -u)" = 0 ] || { echo "one-node.sh: needs root" >&2; exit 1; }
    for program in slurmctld slurmd munged ip unshare; do
        command -v "$program" >/dev/null ||
            { echo "one-node.sh: no $program; install slurm-wlm munge iproute2" >&2; exit 1; }
    done
    ./run true slurm  # install the Slurm plugin now, while there is a network
    state=$(mktemp -d /tmp/one-node.XXXXXX)
    trap 'rm -rf "$state"' EXIT
    ONE_NODE_STATE=$state unshare --net --uts --pid --fork --kill-child --mount-proc \
        profiles/slurm/one-node.sh "$@"
    exit
fi

state=$ONE_NODE_STATE
chmod 755 "$state"
hostname localhost
ip link set lo up
# Slurm resolves names with AI_ADDRCONFIG, which does not count 127.0.0.1 as an address.
ip address add 127.0.0.2/8 dev lo

# The executor clears SLURM_CONF inside a job, so the file must be in its usual place. The mount
# is private to this script.
mount -t tmpfs none /etc/slurm
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=onenode
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
JobCompType=jobcomp/filetxt
JobCompLoc=$state/jobs.txt
MinJobAge=43200
$(slurmd -C | head -n 1) NodeAddr=127.0.0.1
PartitionName=all Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF

mungekey --create --keyfile "$state/munge.key"
munged --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munged.pid" --log-file "$state/munged.log" --seed-file "$state/munged.seed"
slurmctld
slurmd

is_ready() { [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ]; }
for _ in {1..30}; do is_ready && break || sleep 1; done
is_ready || { tail "$state"/*.log >&2; echo "one-node.sh: Slurm did not start" >&2; exit 1; }

# This Slurm has no accounting database, so squeue gives the state of the jobs.
./run snakemake --profile profiles/slurm --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 3 --seconds-between-status-checks 3 "$@"
if [ -f "$state/jobs.txt" ]; then
    echo "Jobs that Slurm ran:"
    grep -o 'JobState=[A-Z_]*' "$state/jobs.txt" | sort | uniq -c
fi
