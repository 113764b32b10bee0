# The only target that needs Coq. It has no output, so that asking for it always runs Coq.
rule formal:
    log:
        f"{OUT}/logs/formal.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: workflow.cores
    message:
        "Checking the proofs with Coq"
    script:
        "../scripts/check_proofs.py"
