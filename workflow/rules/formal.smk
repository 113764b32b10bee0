# The only target that needs Coq. It has no output, so that asking for it always runs Coq.
rule formal:
    log:
        f"{OUT}/logs/formal.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: workflow.cores
    params:
        python=python("paper_repro.pipeline.formal", 1),
    message:
        "Checking the proofs with Coq"
    shell:
        "{params.python} --jobs {threads} 2>&1 | tee {log:q}"
