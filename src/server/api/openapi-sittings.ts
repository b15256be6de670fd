import type { Schema } from "../../formats/json-schema/index.ts";
import { SCREEN_KEYS, STROKE_KINDS } from "../../screens/index.ts";
import { json, object, responses, TEXT, WHOLE } from "./openapi-words.ts";

const STROKE = object(
  {
    kind: { enum: STROKE_KINDS },
    key: { enum: SCREEN_KEYS },
    text: TEXT,
    by: TEXT,
    name: TEXT,
    search: TEXT,
    texts: { type: "array", items: TEXT },
    row: WHOLE,
    button: WHOLE,
    page: WHOLE,
  },
  ["kind"],
);

export const SITTING_PATHS: Schema = {
  "/api/sittings": {
    post: {
      operationId: "sit",
      summary: "Open a .trs screen by its name, or make one stroke at it",
      requestBody: json({ oneOf: [object({ screen: TEXT }), object({ state: TEXT, stroke: STROKE })] }),
      responses: responses(
        200,
        { description: "The screen as it now stands.", ...json(object({ state: TEXT })) },
        404,
        422,
      ),
    },
  },
};
