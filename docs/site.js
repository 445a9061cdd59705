// The search reads "-" and ":" as operators, and never answers "--from" or "rviz:=true".
addEventListener("DOMContentLoaded", () => {
  const post = searchWorker.postMessage.bind(searchWorker);
  searchWorker.postMessage = ({ query }) => post({ query: query.replace(/[-+:=^~]/g, " ") });
});
