import { createClient } from '$lib/client';

export const load = ({ fetch }) => ({ client: createClient(fetch) });
