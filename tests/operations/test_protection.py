def test_pages_carry_a_policy_that_allows_no_inline_script(client):
    for path in ("/admin/login/", "/api/docs/"):
        policy = client.get(path)["Content-Security-Policy"]
        assert "default-src 'self'" in policy
        assert "script-src" not in policy
