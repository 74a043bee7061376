// No test may reach a real service. `fetch` refuses this port without opening a connection.
process.env.MP_API_ENDPOINT = process.env.LATTICEWORK_PUBCHEM = 'http://127.0.0.1:9';
delete process.env.MP_API_KEY;
