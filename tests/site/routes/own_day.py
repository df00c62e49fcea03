from recovery_site.instances.models import Upload

SIGNED_IN = {"instances:template", "instances:mapping", "api-instances-preview"}


def values(site):
    upload = Upload.objects.create(owner=site.owner, archive=f"{site.scenario.name}.csv", content=b"flight\n")
    return {"upload_id": upload.pk}
