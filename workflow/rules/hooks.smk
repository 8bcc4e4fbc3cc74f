from capflp.pipeline import warm_server
from capflp.pipeline.report import provenance
from capflp.pipeline.progress import show_progress
from capflp.pipeline.startup import drop_default_rate_limit

PLACES_TO_LOOK = {
    "site/index.html": "the whole replication",
    "tables/claims.md": "the verdicts",
    "figures/index.md": "the figures",
    "tables/index.md": "the tables",
}


def record_build():
    sampling = provenance.sampling_of(CALLS)
    provenance.record_build(SETTINGS.model_dump(mode="json"), sampling, STARTED_AT)
    return sampling


# The report sees only the config, and shows this sentence of it.
if workflow.is_main_process:
    config["made_with"] = provenance.in_words(provenance.sampling_of(CALLS))


onstart:
    show_progress(logger)
    drop_default_rate_limit(workflow.scheduler)
    if workflow.local_exec:
        warm_server.start()


onsuccess:
    logger.info(provenance.in_words(record_build()))
    built = [
        f"{file} for {what}" for file, what in PLACES_TO_LOOK.items() if Path(file).exists()
    ]
    logger.info(f"See {', '.join(built) or 'tables/ and figures/'}.")


onerror:
    record_build()
