import { Hono } from 'hono';
import script from '#embedded/home';
import style from '#embedded/home-style';

const POLICY = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

// Its addresses are relative, so that it also works below a path of a reverse proxy.
const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>check-css</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="home.css">
<script type="module" src="home.js"></script>
<body>
<noscript>This page needs JavaScript. <a href="openapi.json">openapi.json</a> describes the API.</noscript>
`;

/** The page at `/`, which is a client of the API like any other. */
export function homeRoutes(): Hono {
  return new Hono()
    .get('/', (context) => context.html(PAGE, 200, { 'content-security-policy': POLICY }))
    .get('/home.js', (context) => context.body(script, 200, { 'content-type': 'text/javascript; charset=utf-8' }))
    .get('/home.css', (context) => context.body(style, 200, { 'content-type': 'text/css; charset=utf-8' }));
}
