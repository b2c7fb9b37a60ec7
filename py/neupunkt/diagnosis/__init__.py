"""Above the solver: trying again when a network does not solve or fit, and every sentence that says why."""
