const apiDocs = document.getElementById("api-docs");

// No validator: it is a service on another host.
SwaggerUIBundle({ domNode: apiDocs, url: apiDocs.dataset.schema, validatorUrl: null, defaultModelsExpandDepth: -1 });
