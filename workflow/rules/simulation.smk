from paper_repro.simulation.shards import Jobs

SHARDS = Jobs(SETTINGS, f"{OUT}/shards")
shard_files = SHARDS.files


rule shard:
    input:
        sources=sources("simulation", "field", "data"),
        kernels=KERNELS,
    output:
        f"{OUT}/shards/{SHARDS.folder}/{{shard}}.npz",
    log:
        f"{OUT}/logs/shards/{{shard}}.log",
    wildcard_constraints:
        shard=r"\d+",
    conda:
        ENVIRONMENT
    priority: 5
    threads: 1
    resources:
        mem_mb=lambda wildcards: SHARDS.shard(wildcards).mem_mb,
        runtime=lambda wildcards: SHARDS.shard(wildcards).minutes,
    params:
        design=SHARDS.design,
    message:
        "Simulating shard {wildcards.shard}"
    script:
        "../scripts/simulate_shard.py"


# Not part of the default target: it repeats every simulation on 20 other seeds.
rule seeds:
    input:
        sources=claim_sources("pipeline", "sections"),
        one_point=SWEEP.refuse_lists,
        request=lambda wildcards: plan.request(OUT, "seeds", SHARDS.design),
        kernels=KERNELS,
    output:
        f"{OUT}/seeds.txt",
    log:
        f"{OUT}/logs/seeds.log",
    conda:
        ENVIRONMENT
    threads: 8
    resources:
        mem_mb=lambda wildcards, threads: threads * SHARDS.largest_mem_mb,
        runtime=20 * SHARDS.total_minutes,
    params:
        design=SHARDS.design,
    message:
        "Checking the simulated claims on other seeds"
    script:
        "../scripts/check_seeds.py"
