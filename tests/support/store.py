"""Reads and fills the browser store behind the page's back."""

import contextlib

from support.page import App

FILL = """({ version, ...stores }) => new Promise((resolve, reject) => {
    const request = indexedDB.open("neupunkt", version);
    request.onupgradeneeded = () => {
        for (const [name, content] of Object.entries(stores)) {
            const store = request.result.createObjectStore(name, Array.isArray(content) ? { keyPath: "id" } : {});
            if (name === "versions") store.createIndex("project", "project");
            if (Array.isArray(content)) for (const record of content) store.put(record);
            else for (const [key, value] of Object.entries(content)) store.put(value, key);
        }
    };
    request.onsuccess = () => resolve(request.result.close());
    request.onerror = () => reject(request.error);
})"""

READ = """async () => {
    const answer = (request) => new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
    const database = await answer(indexedDB.open("neupunkt"));
    const transaction = database.transaction([...database.objectStoreNames]);
    const content = { version: database.version };
    for (const name of database.objectStoreNames) {
        const store = transaction.objectStore(name);
        const [keys, values] = await Promise.all([answer(store.getAllKeys()), answer(store.getAll())]);
        content[name] = store.keyPath ? values : Object.fromEntries(keys.map((key, index) => [key, values[index]]));
    }
    database.close();
    return content;
}"""

# A transaction that never runs out of requests holds up all that come after it.
STALL = """() => new Promise((resolve) => {
    indexedDB.open("neupunkt").onsuccess = ({ target: { result: database } }) => {
        const texts = database.transaction([...database.objectStoreNames], "readwrite").objectStore("texts");
        const ask = () => (texts.count().onsuccess = () => resolve(void ask()));
        ask();
    };
})"""


def with_store(context, site, store, web_storage=None):
    """The page, started on a store in the form that `read_store` gives."""
    page = context.new_page()
    page.goto(f"{site}licences.txt")
    page.evaluate(FILL, store)
    page.evaluate("(entries) => void Object.assign(localStorage, entries)", web_storage or {})
    return App(page).visit(site)


def read_store(app):
    return app.page.evaluate(READ)


@contextlib.contextmanager
def stalled_store(context, site):
    """No write of any page gets through until the block ends, as on a slow disk."""
    page = context.new_page()
    page.goto(f"{site}licences.txt")
    page.evaluate(STALL)
    yield
    page.close()
