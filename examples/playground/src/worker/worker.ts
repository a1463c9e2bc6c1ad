// Parsing runs here, so that the page stays responsive however large the text.
import { Session } from "./session.ts";

const session = new Session();

self.onmessage = ({ data }: MessageEvent<{ method: keyof Session; values: unknown[] }>) => {
  try {
    self.postMessage({ result: Reflect.apply(session[data.method], session, data.values) });
  } catch (error) {
    self.postMessage({ error: (error as Error).message });
  }
};
