rule ledger:
    input:
        sections=expand(f"{OUT}/sections/{{notebook}}.json", notebook=plan.SECTION_OF),
        sources=sources("pipeline"),
    output:
        report(f"{OUT}/claims.json", category="Findings", labels={"file": "Ledger"}),
    log:
        f"{OUT}/logs/ledger.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Collecting claims.json"
    script:
        "../scripts/collect_ledger.py"


rule site:
    input:
        ledger=rules.ledger.output[0],
        pages=expand(f"{OUT}/notebooks/{{notebook}}.html", notebook=plan.SECTION_OF),
        mutation=MUTATION_SAMPLE,
        figures=expand(f"{OUT}/figures/{{notebook}}", notebook=plan.SECTION_OF),
        sources=sources("report"),
        templates=templates(),
    output:
        front_page=f"{OUT}/index.html",
        article=report(f"{OUT}/article.pdf", category="Findings", labels={"file": "Article"}),
        others=expand(f"{OUT}/{{page}}.html", page=["errata", "graph", "equations", "mutation"]),
        search=[f"{OUT}/search.html", f"{OUT}/search-index.js"],
        claim_pages=directory(f"{OUT}/claims"),
        source_pages=directory(f"{OUT}/source"),
        article_source=directory(f"{OUT}/article"),
    log:
        f"{OUT}/logs/site.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        reference=plan.reference_digest(),
        full_mutation=plan.digest(MUTATION_FULL),
    message:
        "Writing the report and the article"
    script:
        "../scripts/write_report.py"


# After the site, so that a failed check or a drift still leaves a report that shows it.
rule check:
    input:
        ledger=rules.ledger.output[0],
        front_page=rules.site.output.front_page,
        mutation=MUTATION_SAMPLE,
        sources=sources("pipeline"),
    output:
        report(f"{OUT}/summary.txt", category="Findings", labels={"file": "Summary"}),
    log:
        f"{OUT}/logs/check.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Comparing with the reference"
    script:
        "../scripts/check_run.py"


rule accept:
    input:
        ledger=rules.ledger.output[0],
        notebooks=expand(f"{OUT}/notebooks/{{notebook}}.ipynb", notebook=plan.SECTION_OF),
        mutation=MUTATION_SAMPLE,
        article=rules.site.output.article,
    log:
        f"{OUT}/logs/accept.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Making this run the reference"
    script:
        "../scripts/accept.py"
