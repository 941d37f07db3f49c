// The front page of a boundary repository. GitHub resolves its links from `/OWNER/NAME/blob/BRANCH/README.md`, so
// `../../` is the repository, whatever its address.

import type { Config } from "../../repository/files/config.js";
import { BOUNDARIES } from "../../repository/files/layout.js";
import type { Tree } from "../../repository/tree.js";
import type { Changes } from "../../repository/write.js";
import { STATES } from "../../standards/states.js";

const README = "README.md";
/** GitHub shows any of these as the front page. */
const READMES = ["", "docs/", ".github/"].flatMap((folder) =>
  ["README", "Readme", "ReadMe", "readme"].flatMap((name) =>
    ["", ".md", ".MD", ".markdown", ".txt", ".rst", ".adoc"].map((extension) => folder + name + extension),
  ),
);

/** The README, unless the repository has one. From then on it is the coordinators' to edit. */
export function planReadme(tree: Tree, config: Pick<Config, "state">): Changes {
  if (READMES.some((path) => tree.list(path).length > 0)) return new Map();
  return new Map([[README, readmeText(STATES.get(config.state ?? "")?.name)]]);
}

function readmeText(state: string | undefined): string {
  return `# 911 service boundaries${state ? `: ${state}` : ""}

These polygons say which 911 center, and which police, fire and emergency medical agency, serves each place. Each provider, such as a county, keeps its own in a folder under [${BOUNDARIES}](${BOUNDARIES}). Every change is checked for gaps and overlaps, and waits until the neighbors that it affects have agreed.

- **[The latest release](../../releases/latest)** has the files to load. Until there is a full release, see [the pre-releases](../../releases). **Do not route calls by a pre-release.**
- **[The map](../../deployments/github-pages)** is at the address on that page, once the coordinators have switched on GitHub Pages. Each release also has a map that opens offline.
- **[Report a wrong boundary](../../issues/new/choose)** without editing anything.

## If you keep a provider's boundaries

As a steward, you need only a browser and write access, which the coordinators give you.

1. **Upload.** Open your folder under [${BOUNDARIES}](${BOUNDARIES}) and choose **Add file > Upload files**. Add a zipped geodatabase or shapefile, a GeoPackage, a KMZ or GeoJSON. Choose to create a new branch, and open the pull request.
2. **Reply.** A comment says what was read and what changed. If it asks a question or finds a problem, it gives a reply to copy into a comment of your own, such as \`/snap\`. \`/help\` lists the replies.
3. **Agree.** The comment names each provider that must agree. Once they have, and the checks are green, merge the pull request.

## If you are asked to review a neighbor's change

1. **Open the [pull request](../../pulls)** and read the comment from github-actions. It says why you are asked.
2. **Look at its map and its list** of the areas that change hands, and when.
3. **Answer** under **Files changed > Review changes**. **Approve** agrees for your provider, and **Request changes** blocks the merge.

## If you load the boundaries into a routing or dispatch system

1. **Download** the geodatabase, GeoPackage, shapefiles or GeoJSON from [the latest release](../../releases/latest).
2. **Read its notes** for what has changed, and for what is scheduled to change.
3. **Hear of the next one:** at the top of this page, choose **Watch > Custom > Releases**.
`;
}
