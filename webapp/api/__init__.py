"""What every part of the HTTP API shares: errors, paging, query fields and CORS."""
