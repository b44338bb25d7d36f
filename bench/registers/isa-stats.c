// Compiles SPIR-V compute shaders for an AMD GPU that need not be present, and prints the compiler's statistics as JSON lines.
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>
#define CHECK(call) do { VkResult r = (call); if (r != VK_SUCCESS) { fprintf(stderr, "%s: %d\n", #call, r); exit(1); } } while (0)

static void report(VkDevice device, const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) { perror(path); exit(1); }
  fseek(file, 0, SEEK_END); size_t bytes = ftell(file); rewind(file);
  uint32_t *words = malloc(bytes);
  if (fread(words, 1, bytes, file) != bytes) exit(1);
  fclose(file);

  // The bindings and the entry point's name, from the module itself. The numbers are those of the SPIR-V specification.
  enum { ENTRY_POINT = 15, TYPE_IMAGE = 25, TYPE_POINTER = 32, VARIABLE = 59, DECORATE = 71, BINDING = 33, UNIFORM = 2 };
  uint32_t *bindingOf = calloc(words[3], 4), *imageKindOf = calloc(words[3], 4), count = 0;
  VkDescriptorSetLayoutBinding bindings[64];
  const char *entry = NULL;
  for (uint32_t *op = words + 5; op < words + bytes / 4; op += op[0] >> 16) {
    uint32_t code = op[0] & 0xffff;
    if (code == ENTRY_POINT) entry = (const char *)(op + 3);
    if (code == DECORATE && op[2] == BINDING) bindingOf[op[1]] = op[3] + 1;
    if (code == TYPE_IMAGE) imageKindOf[op[1]] = op[7] == 2 ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    if (code == TYPE_POINTER) imageKindOf[op[1]] = imageKindOf[op[3]];
    if (code == VARIABLE && bindingOf[op[2]] && count < 64) {
      VkDescriptorType buffer = op[3] == UNIFORM ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
      bindings[count++] = (VkDescriptorSetLayoutBinding){bindingOf[op[2]] - 1, imageKindOf[op[1]] ? imageKindOf[op[1]] : buffer, 1, VK_SHADER_STAGE_COMPUTE_BIT};
    }
  }
  if (!entry) exit(1);

  VkShaderModule module; VkDescriptorSetLayout set; VkPipelineLayout layout; VkPipeline pipeline;
  CHECK(vkCreateShaderModule(device, &(VkShaderModuleCreateInfo){VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = bytes, .pCode = words}, NULL, &module));
  CHECK(vkCreateDescriptorSetLayout(device, &(VkDescriptorSetLayoutCreateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = count, .pBindings = bindings}, NULL, &set));
  CHECK(vkCreatePipelineLayout(device, &(VkPipelineLayoutCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &set,
    .pushConstantRangeCount = 1, .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_COMPUTE_BIT, 0, 128}}, NULL, &layout));
  CHECK(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &(VkComputePipelineCreateInfo){VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
    .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR, .layout = layout,
    .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_COMPUTE_BIT, .module = module, .pName = entry}}, NULL, &pipeline));

  VkPipelineExecutableStatisticKHR figures[64];
  for (int k = 0; k < 64; k++) figures[k] = (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
  count = 64;
  CHECK(((PFN_vkGetPipelineExecutableStatisticsKHR)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR"))(device,
    &(VkPipelineExecutableInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, .pipeline = pipeline}, &count, figures));
  for (uint32_t k = 0; k < count; k++) printf("%s\"%s\": %llu", k ? ", " : "{", figures[k].name, (unsigned long long)figures[k].value.u64);
  puts("}");
}

int main(int argc, char **argv) {
  VkInstance instance; VkPhysicalDevice physical; VkDevice device; uint32_t count = 1;
  CHECK(vkCreateInstance(&(VkInstanceCreateInfo){VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
    .pApplicationInfo = &(VkApplicationInfo){VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3}}, NULL, &instance));
  CHECK(vkEnumeratePhysicalDevices(instance, &count, &physical));
  VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR, .pipelineExecutableInfo = 1};
  CHECK(vkCreateDevice(physical, &(VkDeviceCreateInfo){VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &statistics, .queueCreateInfoCount = 1,
    .pQueueCreateInfos = &(VkDeviceQueueCreateInfo){VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &(float){1}},
    .enabledExtensionCount = 1, .ppEnabledExtensionNames = &(const char *){"VK_KHR_pipeline_executable_properties"}}, NULL, &device));
  for (int k = 1; k < argc; k++) report(device, argv[k]);
}
