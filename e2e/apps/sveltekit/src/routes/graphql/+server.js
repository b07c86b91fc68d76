export async function GET({ url }) {
  const response = await fetch(`${process.env.API_ORIGIN}/graphql${url.search}`);
  return new Response(await response.text(), { headers: { 'content-type': 'application/json' } });
}
