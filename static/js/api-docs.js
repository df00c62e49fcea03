const apiDocs = document.getElementById("api-docs");

// The validator is turned off, because it is a service on another host.
SwaggerUIBundle({ domNode: apiDocs, url: apiDocs.dataset.schema, validatorUrl: null, defaultModelsExpandDepth: -1 });
