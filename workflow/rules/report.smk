rule ledger:
    input:
        sections=expand(f"{OUT}/sections/{{notebook}}.json", notebook=plan.SECTION_OF),
        sources=module_sources("paper_repro.pipeline.collect"),
    output:
        f"{OUT}/claims.json",
    log:
        f"{OUT}/logs/ledger.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=python("paper_repro.pipeline.collect", 1),
    message:
        "Collecting claims.json"
    shell:
        "{params.python} {output:q} {input.sections:q} 2>&1 | tee {log:q}"


rule site:
    input:
        ledger=rules.ledger.output,
        pages=expand(f"{OUT}/notebooks/{{notebook}}.html", notebook=plan.SECTION_OF),
        mutation=MUTATION_SAMPLE,
        sources=module_sources("paper_repro.pipeline.publish"),
        templates=plan.templates(),
    output:
        index=f"{OUT}/index.html",
        article=f"{OUT}/article.pdf",
        others=expand(f"{OUT}/{{page}}.html", page=["errata", "graph", "equations", "mutation"]),
    log:
        f"{OUT}/logs/site.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=python("paper_repro.pipeline.publish", 1),
        reference=plan.reference_digest(),
        full_mutation=plan.digest(MUTATION_FULL),
    message:
        "Writing the report and the article"
    shell:
        "{params.python} {input.ledger:q} {input.mutation:q} 2>&1 | tee {log:q}"


# After the site, so that a failed check or a drift still leaves a report that shows it.
rule check:
    input:
        ledger=rules.ledger.output,
        index=rules.site.output.index,
        mutation=MUTATION_SAMPLE,
        sources=module_sources("paper_repro.pipeline.check"),
    output:
        SUMMARY,
    log:
        f"{OUT}/logs/check.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=python("paper_repro.pipeline.check", 1),
    message:
        "Comparing with the reference"
    shell:
        "{params.python} {input.ledger:q} {input.index:q} --mutation {input.mutation:q}"
        " --summary {output:q} 2>&1 | tee {log:q}"


rule accept:
    input:
        ledger=rules.ledger.output,
        notebooks=expand(f"{OUT}/notebooks/{{notebook}}.ipynb", notebook=plan.SECTION_OF),
        mutation=MUTATION_SAMPLE,
        article=rules.site.output.article,
    log:
        f"{OUT}/logs/accept.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=python("paper_repro.pipeline.accept", 1),
    message:
        "Making this run the reference"
    shell:
        "{params.python} {input.ledger:q} {input.mutation:q} {input.notebooks:q}"
        " 2>&1 | tee {log:q}"
